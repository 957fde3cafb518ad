version: 1
label: {en: Heater, es: Calefactor}
icon: radiator
max_on_minutes: 240
commands:
  power: {label: {en: Power, es: Encender o apagar}, icon: power, risky: true}
  "on": {label: {en: "On", es: Encender}, icon: power-on, risky: true}
  "off": {label: {en: "Off", es: Apagar}, icon: power-off, stops: true}
  more: {label: {en: More heat, es: Más calor}, icon: thermometer-plus, risky: true}
  less: {label: {en: Less heat, es: Menos calor}, icon: thermometer-minus}
  swing: {label: {en: Swing, es: Oscilar}, icon: arrow-oscillating}
