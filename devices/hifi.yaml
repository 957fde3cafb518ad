version: 1
label: {en: Hi-fi, es: Equipo de música}
icon: speaker
commands:
  power: {label: {en: Power, es: Encender o apagar}, icon: power}
  volume_up: {label: {en: Volume up, es: Subir volumen}, icon: volume-plus}
  volume_down: {label: {en: Volume down, es: Bajar volumen}, icon: volume-minus}
  mute: {label: {en: Mute, es: Silencio}, icon: volume-off}
  radio: {label: {en: Radio, es: Radio}, icon: radio}
  cd: {label: {en: CD, es: CD}, icon: disc}
  play: {label: {en: Play, es: Reproducir}, icon: play}
  pause: {label: {en: Pause, es: Pausa}, icon: pause}
  stop: {label: {en: Stop, es: Parar}, icon: stop}
  next: {label: {en: Next, es: Siguiente}, icon: skip-next}
  previous: {label: {en: Previous, es: Anterior}, icon: skip-previous}
