version: 1
label: {en: Plug, es: Enchufe}
icon: power-socket-eu
commands:
  "on": {label: {en: "On", es: Encender}, icon: power-on}
  "off": {label: {en: "Off", es: Apagar}, icon: power-off, stops: true}
