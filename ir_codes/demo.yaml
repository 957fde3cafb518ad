# Made-up codes that only the demo's virtual room understands. They work no real appliance.
version: 1
remotes:
  - id: demo-tv
    name: Demo TV
    demo_only: true
    protocol: NECx2
    device: 90
    subdevice: 90
    keys:
      power: 1
      digit_0: 2
      digit_1: 3
      digit_2: 4
      digit_3: 5
      digit_4: 6
      digit_5: 7
      digit_6: 8
      digit_7: 9
      digit_8: 10
      digit_9: 11
      volume_up: 12
      volume_down: 13
      mute: 14
      channel_up: 15
      channel_down: 16
      menu: 17
      exit: 18
      ok: 19
      up: 20
      down: 21
      left: 22
      right: 23
      teletext: 24
  - id: demo-dvd
    name: Demo DVD player
    demo_only: true
    protocol: Sony12
    device: 29
    keys:
      power: 1
      mute: 2
      play: 3
      pause: 4
      stop: 5
      next: 6
      previous: 7
      menu: 8
      list: 9
      up: 10
      down: 11
      select: 12
  - id: demo-hifi
    name: Demo hi-fi
    demo_only: true
    protocol: RC5
    device: 27
    keys:
      power: 1
      volume_up: 2
      volume_down: 3
      mute: 4
      radio: 5
      cd: 6
      play: 7
      pause: 8
      stop: 9
      next: 10
      previous: 11
  - id: demo-media-drive
    name: Demo media drive
    demo_only: true
    protocol: NEC1
    device: 208
    keys:
      power: 1
      menu: 2
      up: 3
      down: 4
      left: 5
      right: 6
      play: 7
      pause: 8
      stop: 9
      subtitles: 10
      next: 11
      previous: 12
  - id: demo-phone
    name: Demo telephone
    demo_only: true
    protocol: NEC1
    device: 209
    keys:
      hook: 1
      hang_up: 2
      digit_0: 3
      digit_1: 4
      digit_2: 5
      digit_3: 6
      digit_4: 7
      digit_5: 8
      digit_6: 9
      digit_7: 10
      digit_8: 11
      digit_9: 12
      star: 13
      hash: 14
      redial: 15
      light: 16
  - id: demo-fan
    name: Demo fan
    demo_only: true
    protocol: NEC1
    device: 211
    keys:
      on: 1
      off: 2
      swing: 3
      fan_1: 4
      fan_2: 5
      fan_3: 6
      mode: 7
  - id: demo-heater
    name: Demo heater
    demo_only: true
    protocol: NEC1
    device: 212
    keys:
      power: 1
      more: 2
      less: 3
      swing: 4
  - id: demo-lights
    name: Demo lights
    demo_only: true
    protocol: NEC1
    device: 213
    keys:
      on: 1
      off: 2
      white: 3
      red: 4
      blue: 5
      green: 6
      orange: 7
      purple: 8
      brighter: 9
      dimmer: 10
      flash: 11
  - id: demo-blinds
    name: Demo blinds
    demo_only: true
    protocol: NEC1
    device: 214
    keys:
      open: 1
      close: 2
      stop: 3
