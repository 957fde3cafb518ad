version: 1
label: {en: DVD, es: DVD}
icon: disc-player
commands:
  power: {label: {en: Power, es: Encender o apagar}, icon: power}
  mute: {label: {en: Mute, es: Silencio}, icon: volume-off}
  play: {label: {en: Play, es: Reproducir}, icon: play}
  pause: {label: {en: Pause, es: Pausa}, icon: pause}
  stop: {label: {en: Stop, es: Parar}, icon: stop}
  next: {label: {en: Next, es: Siguiente}, icon: skip-next}
  previous: {label: {en: Previous, es: Anterior}, icon: skip-previous}
  menu: {label: {en: Menu, es: Menú}, icon: menu}
  list: {label: {en: List, es: Lista}, icon: format-list-bulleted}
  up: {label: {en: Up, es: Arriba}, icon: arrow-up-bold}
  down: {label: {en: Down, es: Abajo}, icon: arrow-down-bold}
  select: {label: {en: Select, es: Elegir}, icon: check}
