version: 1
label: {en: Blinds, es: Persiana}
icon: blinds
commands:
  open: {label: {en: Open, es: Subir}, icon: blinds-open}
  close: {label: {en: Close, es: Bajar}, icon: blinds}
  stop: {label: {en: Stop, es: Parar}, icon: stop, stops: true}
