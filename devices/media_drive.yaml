version: 1
label: {en: Media drive, es: Disco multimedia}
icon: harddisk
commands:
  power: {label: {en: Power, es: Encender o apagar}, icon: power}
  menu: {label: {en: Menu, es: Menú}, icon: menu}
  up: {label: {en: Up, es: Arriba}, icon: arrow-up-bold}
  down: {label: {en: Down, es: Abajo}, icon: arrow-down-bold}
  left: {label: {en: Left, es: Izquierda}, icon: arrow-left-bold}
  right: {label: {en: Right, es: Derecha}, icon: arrow-right-bold}
  play: {label: {en: Play, es: Reproducir}, icon: play}
  pause: {label: {en: Pause, es: Pausa}, icon: pause}
  stop: {label: {en: Stop, es: Parar}, icon: stop}
  subtitles: {label: {en: Subtitles, es: Subtítulos}, icon: subtitles-outline}
  next: {label: {en: Next, es: Siguiente}, icon: skip-next}
  previous: {label: {en: Previous, es: Anterior}, icon: skip-previous}
