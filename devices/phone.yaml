version: 1
label: {en: Phone, es: Teléfono}
icon: phone
call_with: hook
commands:
  hook: {label: {en: Pick up or hang up, es: Descolgar o colgar}, icon: phone, risky: true}
  hang_up: {label: {en: Hang up, es: Colgar}, icon: phone-hangup, stops: true}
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
  star: {label: {en: Star, es: Asterisco}, icon: asterisk}
  hash: {label: {en: Hash, es: Almohadilla}, icon: pound}
  redial: {label: {en: Redial, es: Rellamada}, icon: phone-refresh, risky: true}
  light: {label: {en: Light, es: Luz}, icon: lightbulb-on-outline}
