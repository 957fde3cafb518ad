# DVD players, by protocol numbers. None was tried on an appliance, and models differ.
version: 1
remotes:
  - id: sony-dvd
    name: Sony DVD player
    protocol: Sony20
    device: 26
    subdevice: 73
    keys:
      power: 21
      play: 50
      pause: 57
      stop: 56
      next: 49
      previous: 48
      menu: 27
      list: 26
      up: 121
      down: 122
      left: 123
      right: 124
      select: 11
      subtitles: 99
  - id: philips-dvd
    name: Philips DVD player
    protocol: RC6
    device: 4
    keys:
      power: 12
      play: 44
      pause: 48
      stop: 49
      next: 32
      previous: 33
      menu: 84
      up: 88
      down: 89
      left: 90
      right: 91
      select: 92
      subtitles: 75
  - id: panasonic-dvd
    name: Panasonic DVD player
    protocol: Panasonic
    device: 176
    subdevice: 0
    keys:
      power: 61
      play: 10
      pause: 6
      stop: 0
      next: 74
      previous: 73
      menu: 128
      up: 133
      down: 134
      left: 135
      right: 136
      select: 130
      subtitles: 145
  - id: lg-dvd
    name: LG DVD player
    protocol: NECx2
    device: 45
    subdevice: 45
    keys:
      power: 48
      play: 49
      pause: 56
      stop: 57
      next: 52
      previous: 53
      menu: 75
      list: 74
      up: 71
      down: 72
      left: 89
      right: 90
      select: 88
      subtitles: 80
