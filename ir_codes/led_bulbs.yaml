# LED bulbs and strips, by protocol numbers. None was tried on an appliance, and models differ.
version: 1
remotes:
  - id: led-24-key
    name: LED bulb or strip with a 24-key remote
    protocol: NEC1
    device: 0
    subdevice: 239
    keys:
      on: 3
      off: 2
      white: 7
      red: 4
      blue: 6
      green: 5
      orange: 12
      purple: 14
      brighter: 0
      dimmer: 1
      flash: 11
  - id: led-44-key
    name: LED strip with a 44-key remote
    protocol: NEC1
    device: 0
    keys:
      power: 64
      white: 68
      red: 88
      blue: 69
      green: 89
      orange: 84
      purple: 30
      brighter: 92
      dimmer: 93
      flash: 11
