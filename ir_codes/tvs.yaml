# Televisions, by protocol numbers. None was tried on an appliance, and models differ.
version: 1
remotes:
  - id: samsung-tv
    name: Samsung TV
    protocol: NECx2
    device: 7
    subdevice: 7
    keys:
      power: 2
      digit_0: 17
      digit_1: 4
      digit_2: 5
      digit_3: 6
      digit_4: 8
      digit_5: 9
      digit_6: 10
      digit_7: 12
      digit_8: 13
      digit_9: 14
      volume_up: 7
      volume_down: 11
      mute: 15
      channel_up: 18
      channel_down: 16
      menu: 26
      exit: 45
      ok: 104
      up: 96
      down: 97
      left: 101
      right: 98
      teletext: 44
  - id: lg-tv
    name: LG TV
    protocol: NEC1
    device: 4
    keys:
      power: 8
      digit_0: 16
      digit_1: 17
      digit_2: 18
      digit_3: 19
      digit_4: 20
      digit_5: 21
      digit_6: 22
      digit_7: 23
      digit_8: 24
      digit_9: 25
      volume_up: 2
      volume_down: 3
      mute: 9
      channel_up: 0
      channel_down: 1
      menu: 67
      exit: 91
      ok: 68
      up: 64
      down: 65
      left: 7
      right: 6
      teletext: 32
  - id: sony-tv
    name: Sony TV
    protocol: Sony12
    device: 1
    keys:
      power: 21
      digit_0: 9
      digit_1: 0
      digit_2: 1
      digit_3: 2
      digit_4: 3
      digit_5: 4
      digit_6: 5
      digit_7: 6
      digit_8: 7
      digit_9: 8
      volume_up: 18
      volume_down: 19
      mute: 20
      channel_up: 16
      channel_down: 17
      menu: 96
      ok: 101
      up: 116
      down: 117
      left: 52
      right: 51
      teletext: 63
  - id: panasonic-tv
    name: Panasonic TV
    protocol: Panasonic
    device: 128
    subdevice: 0
    keys:
      power: 61
      digit_0: 25
      digit_1: 16
      digit_2: 17
      digit_3: 18
      digit_4: 19
      digit_5: 20
      digit_6: 21
      digit_7: 22
      digit_8: 23
      digit_9: 24
      volume_up: 32
      volume_down: 33
      mute: 50
      channel_up: 52
      channel_down: 53
      menu: 82
      exit: 211
      ok: 73
      up: 74
      down: 75
      left: 78
      right: 79
  - id: philips-tv
    name: Philips TV, flat screen
    protocol: RC6
    device: 0
    keys:
      power: 12
      digit_0: 0
      digit_1: 1
      digit_2: 2
      digit_3: 3
      digit_4: 4
      digit_5: 5
      digit_6: 6
      digit_7: 7
      digit_8: 8
      digit_9: 9
      volume_up: 16
      volume_down: 17
      mute: 13
      channel_up: 32
      channel_down: 33
      menu: 84
      exit: 10
      ok: 92
      up: 88
      down: 89
      left: 90
      right: 91
      teletext: 60
  - id: philips-rc5-tv
    name: Philips and other older TVs (RC5)
    protocol: RC5
    device: 0
    keys:
      power: 12
      digit_0: 0
      digit_1: 1
      digit_2: 2
      digit_3: 3
      digit_4: 4
      digit_5: 5
      digit_6: 6
      digit_7: 7
      digit_8: 8
      digit_9: 9
      volume_up: 16
      volume_down: 17
      mute: 13
      channel_up: 32
      channel_down: 33
      teletext: 60
  - id: sharp-tv
    name: Sharp TV
    protocol: Sharp
    device: 1
    keys:
      power: 22
      digit_0: 10
      digit_1: 1
      digit_2: 2
      digit_3: 3
      digit_4: 4
      digit_5: 5
      digit_6: 6
      digit_7: 7
      digit_8: 8
      digit_9: 9
      volume_up: 20
      volume_down: 21
      mute: 23
      channel_up: 17
      channel_down: 18
      menu: 32
