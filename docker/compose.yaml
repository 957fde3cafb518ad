name: domobci

services:
  broker:
    image: eclipse-mosquitto:2.0
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - broker:/mosquitto/data
    network_mode: host
    restart: unless-stopped
    healthcheck:
      test: [CMD, mosquitto_pub, -h, 127.0.0.1, -p, '1883', -t, domobci-health, -n]
      interval: 30s
    logging:
      driver: local

  room:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    depends_on:
      - broker
    volumes:
      - room:/data
    # LSL picks its ports as it goes, and finds streams by loopback or multicast.
    network_mode: host
    restart: unless-stopped
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    logging:
      driver: local
    # For a USB emitter, name its node and the number of the group that may use it:
    # devices: [/dev/ttyACM0]
    # group_add: ['20']

volumes:
  broker:
  room:
