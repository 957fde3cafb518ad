# A row of seven commands, for a TV called "tv" and a plug called "plug".
version: 1

menus:
  main:
    title: {en: Home, es: Casa}
    rows: 1
    columns: 7
    cells:
      - label: {en: TV, es: Tele}
        icon: television
        send: {appliance: tv, command: power}
      - label: {en: Volume up, es: Subir volumen}
        icon: volume-plus
        send: {appliance: tv, command: volume_up}
      - label: {en: Volume down, es: Bajar volumen}
        icon: volume-minus
        send: {appliance: tv, command: volume_down}
      - label: {en: Channel up, es: Canal siguiente}
        icon: chevron-double-up
        send: {appliance: tv, command: channel_up}
      - label: {en: Channel down, es: Canal anterior}
        icon: chevron-double-down
        send: {appliance: tv, command: channel_down}
      - label: {en: Plug on, es: Encender enchufe}
        icon: power-plug
        send: {appliance: plug, command: "on"}
      - label: {en: Plug off, es: Apagar enchufe}
        icon: power-plug-off
        send: {appliance: plug, command: "off"}
