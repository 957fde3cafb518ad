version: 1
label: {en: Fan, es: Ventilador}
icon: fan
commands:
  "on": {label: {en: "On", es: Encender}, icon: power-on}
  "off": {label: {en: "Off", es: Apagar}, icon: power-off, stops: true}
  swing: {label: {en: Swing, es: Oscilar}, icon: arrow-oscillating}
  fan_1: {label: {en: Fan 1, es: Ventilador 1}, icon: fan-speed-1}
  fan_2: {label: {en: Fan 2, es: Ventilador 2}, icon: fan-speed-2}
  fan_3: {label: {en: Fan 3, es: Ventilador 3}, icon: fan-speed-3}
  mode: {label: {en: Mode, es: Modo}, icon: tune}
