# Frases para letreros LED. Todas llevan una palabra como «letrero» o «pantalla». Una
# frase que el asistente también conoce para otra cosa conserva ese significado.
language: es
intents:
  LedSignShow:
    data:
      - sentences:
          - "<led_sign_show> <led_sign_one>[ <led_sign_how>]"
          - "haz que <led_sign_one> (diga|muestre|ponga) {led_sign_message:message}[ <led_sign_how>]"
      - sentences:
          - "<led_sign_show> <led_sign_all>[ <led_sign_how>]"
        slots:
          name: all
      - sentences:
          - "(cambia[r]|actualiza[r]) <led_sign_one> (a|por) {led_sign_message:message}[ <led_sign_how>]"
        slots:
          manner: set
      - sentences:
          - "(cambia[r]|actualiza[r]) <led_sign_all> (a|por) {led_sign_message:message}[ <led_sign_how>]"
        slots:
          manner: set
          name: all
  LedSignDismiss:
    data:
      - sentences:
          - "<led_sign_clear> <led_sign_one>"
      - sentences:
          - "<led_sign_clear> <led_sign_all>"
        slots:
          name: all
  LedSignRead:
    data:
      - sentences:
          - "(qué|que) (dice|muestra|pone [en]|hay en) <led_sign_one>"
          - "(lee[r]|léeme) <led_sign_one>"
      - sentences:
          - "(qué|que) (dicen|muestran) ((los|las) <led_sign_nouns>|<led_sign_all>)"
        slots:
          name: all
  LedSignPlay:
    data:
      - sentences:
          - "<led_sign_play> en <led_sign_one>"
      - sentences:
          - "<led_sign_play> en <led_sign_all>"
        slots:
          name: all
expansion_rules:
  led_sign_noun: "(letrero|cartel|rótulo|rotulo|panel|pantalla)"
  led_sign_nouns: "(letreros|carteles|rótulos|rotulos|paneles|pantallas)"
  led_sign_one: "[el|la|mi] <led_sign_noun>[ led][ {led_sign_name:name}]"
  led_sign_all: "(todos los|todas las|ambos|ambas) <led_sign_nouns>[ (de [la]|del) {area}]"
  led_sign_text: "[el (mensaje|texto)] {led_sign_message:message}[ <led_sign_how>]"
  led_sign_show: "((muestra|mostrar|pon[er]|escribe|escribir) <led_sign_text> en|(envía|enviar|manda[r]) <led_sign_text> (a|al))"
  led_sign_clear: "(borra[r]|limpia[r]|(borra[r]|quita[r]|elimina[r]) (el mensaje|[todos] los mensajes|el texto) (de|del|en))"
  led_sign_play: "(reproduce|reproducir|pon[er]|inicia[r]) (el programa [número] ({led_sign_number:program}|{led_sign_program:program})|{led_sign_every:program} los programas)"
  led_sign_how: "(en [color] {led_sign_color:color}[ <led_sign_for>]|<led_sign_for>[ en [color] {led_sign_color:color}])"
  led_sign_for: "((durante|por) ({led_sign_number:duration} {led_sign_unit:unit}|{led_sign_span:duration})|{led_sign_hold:duration}|hasta <led_sign_time>)"
  led_sign_time: "([el|la] {led_sign_noon:hour}|la[s] {led_sign_hour:hour}[(:|.| y ){led_sign_minute:minute}| {led_sign_part:minute}][ horas][ {led_sign_half:half}])"
lists:
  led_sign_message:
    wildcard: true
  led_sign_name:
    wildcard: true
  led_sign_program:
    wildcard: true
  led_sign_number:
    range: { from: 1, to: 600 }
  led_sign_hour:
    range: { from: 0, to: 24 }
  led_sign_minute:
    range: { from: 0, to: 59 }
  led_sign_every:
    values:
      - { in: todos, out: all }
  led_sign_unit:
    values:
      - { in: "segundo[s]", out: s }
      - { in: "minuto[s]", out: min }
      - { in: "hora[s]", out: h }
      - { in: "(día|dia)[s]", out: d }
  led_sign_span:
    values:
      - { in: medio minuto, out: 30 }
      - { in: un minuto, out: 60 }
      - { in: un cuarto de hora, out: 900 }
      - { in: media hora, out: 1800 }
      - { in: una hora, out: 3600 }
      - { in: "[una] hora y media", out: 5400 }
      - { in: un día, out: 86400 }
      - { in: una semana, out: 604800 }
  led_sign_hold:
    values:
      - { in: "(permanentemente|hasta nuevo aviso|hasta que lo (borre|quite))", out: "0" }
  led_sign_noon:
    values:
      - { in: "(mediodía|mediodia)", out: noon }
      - { in: medianoche, out: "0" }
  led_sign_part:
    values:
      - { in: y cuarto, out: 15 }
      - { in: y media, out: 30 }
      - { in: menos cuarto, out: -15 }
  led_sign_half:
    values:
      - { in: "(de la (mañana|madrugada)|am)", out: am }
      - { in: "(de la tarde|del mediodía|pm)", out: pm }
      - { in: de la noche, out: night }
  led_sign_color:
    values:
      - { in: rojo, out: red }
      - { in: verde, out: green }
      - { in: amarillo, out: yellow }
      - { in: ámbar, out: amber }
      - { in: naranja, out: orange }
      - { in: azul, out: blue }
      - { in: "(morado|violeta)", out: purple }
      - { in: "(cian|turquesa)", out: cyan }
      - { in: blanco, out: white }
