version: 1
label: {en: TV, es: Televisión}
icon: television
commands:
  power: {label: {en: Power, es: Encender o apagar}, icon: power}
  digit_0: {label: {en: "0", es: "0"}, icon: numeric-0}
  digit_1: {label: {en: "1", es: "1"}, icon: numeric-1}
  digit_2: {label: {en: "2", es: "2"}, icon: numeric-2}
  digit_3: {label: {en: "3", es: "3"}, icon: numeric-3}
  digit_4: {label: {en: "4", es: "4"}, icon: numeric-4}
  digit_5: {label: {en: "5", es: "5"}, icon: numeric-5}
  digit_6: {label: {en: "6", es: "6"}, icon: numeric-6}
  digit_7: {label: {en: "7", es: "7"}, icon: numeric-7}
  digit_8: {label: {en: "8", es: "8"}, icon: numeric-8}
  digit_9: {label: {en: "9", es: "9"}, icon: numeric-9}
  volume_up: {label: {en: Volume up, es: Subir volumen}, icon: volume-plus}
  volume_down: {label: {en: Volume down, es: Bajar volumen}, icon: volume-minus}
  mute: {label: {en: Mute, es: Silencio}, icon: volume-off}
  channel_up: {label: {en: Channel up, es: Canal siguiente}, icon: chevron-double-up}
  channel_down: {label: {en: Channel down, es: Canal anterior}, icon: chevron-double-down}
  menu: {label: {en: Menu, es: Menú}, icon: menu}
  exit: {label: {en: Exit, es: Salir}, icon: exit-to-app}
  ok: {label: {en: OK, es: Aceptar}, icon: check}
  up: {label: {en: Up, es: Arriba}, icon: arrow-up-bold}
  down: {label: {en: Down, es: Abajo}, icon: arrow-down-bold}
  left: {label: {en: Left, es: Izquierda}, icon: arrow-left-bold}
  right: {label: {en: Right, es: Derecha}, icon: arrow-right-bold}
  teletext: {label: {en: Teletext, es: Teletexto}, icon: text-box-outline}
