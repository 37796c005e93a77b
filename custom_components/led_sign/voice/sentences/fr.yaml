# Phrases pour les panneaux LED. Chacune contient un mot comme « panneau » ou « afficheur ».
# Une phrase que l'assistant connaît aussi pour autre chose garde ce sens.
language: fr
intents:
  LedSignShow:
    data:
      - sentences:
          - "<led_sign_show> <led_sign_one>[ <led_sign_how>]"
      - sentences:
          - "<led_sign_show> <led_sign_all>[ <led_sign_how>]"
        slots:
          name: all
      - sentences:
          - "<led_sign_set> <led_sign_one> (en|sur|à|par) {led_sign_message:message}[ <led_sign_how>]"
        slots:
          manner: set
      - sentences:
          - "<led_sign_set> <led_sign_all> (en|sur|à|par) {led_sign_message:message}[ <led_sign_how>]"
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
          - "(que dit|qu'affiche|qu'indique|qu'y a-t-il sur) <led_sign_one>"
          - "qu'est(-| )ce (qui est (écrit|affiché)|qu'il y a) sur <led_sign_one>"
          - "(lis[-moi]|lire) <led_sign_one>"
      - sentences:
          - "(que disent|qu'affichent) (les <led_sign_nouns>|<led_sign_all>)"
        slots:
          name: all
  LedSignPlay:
    data:
      - sentences:
          - "<led_sign_play> sur <led_sign_one>"
      - sentences:
          - "<led_sign_play> sur <led_sign_all>"
        slots:
          name: all
expansion_rules:
  led_sign_noun: "(panneau|afficheur|enseigne|tableau|écran|ecran)"
  led_sign_nouns: "(panneaux|afficheurs|enseignes|tableaux|écrans|ecrans)"
  led_sign_one: "[le |l'|mon |notre ]<led_sign_noun>[ led][ {led_sign_name:name}]"
  led_sign_all: "(tous les|toutes les|les deux) <led_sign_nouns>[ (du |de la |de l'){area}]"
  led_sign_text: "[le (message|texte)] {led_sign_message:message}[ <led_sign_how>]"
  led_sign_show: "((affiche[r|z]|écris|écrire|mets|mettre) <led_sign_text> sur|(envoie|envoyer) <led_sign_text> (sur|au|à))"
  led_sign_set: "(change[r|z]|mets|mettre|règle|régler)"
  led_sign_clear: "(efface[r|z]|vide[r|z]|(efface[r|z]|supprime[r|z]|enlève|retire[r|z]) (le message|[tous] les messages|le texte) (du|de|sur))"
  led_sign_play: "(joue[r|z]|lance[r|z]|diffuse[r|z]) (le programme [numéro] ({led_sign_number:program}|{led_sign_program:program})|{led_sign_every:program} les programmes)"
  led_sign_how: "(en {led_sign_color:color}[ <led_sign_for>]|<led_sign_for>[ en {led_sign_color:color}])"
  led_sign_for: "((pendant|pour) ({led_sign_number:duration} {led_sign_unit:unit}|{led_sign_span:duration})|{led_sign_hold:duration}|jusqu'à <led_sign_time>)"
  led_sign_time: "({led_sign_noon:hour}|{led_sign_hour:hour}(:{led_sign_minute:minute}|[ ](h|heure[s])[[ ]{led_sign_minute:minute}| {led_sign_part:minute}])[ {led_sign_half:half}])"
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
      - { in: tous, out: all }
  led_sign_unit:
    values:
      - { in: "seconde[s]", out: s }
      - { in: "minute[s]", out: min }
      - { in: "heure[s]", out: h }
      - { in: "jour[s]", out: d }
  led_sign_span:
    values:
      - { in: une minute, out: 60 }
      - { in: un quart d'heure, out: 900 }
      - { in: "une demi(-| )heure", out: 1800 }
      - { in: une heure, out: 3600 }
      - { in: une heure et demie, out: 5400 }
      - { in: "(un jour|une journée)", out: 86400 }
      - { in: une semaine, out: 604800 }
  led_sign_hold:
    values:
      - { in: "(en permanence|jusqu'à nouvel ordre|jusqu'à ce que je l'efface)", out: "0" }
  led_sign_noon:
    values:
      - { in: midi, out: noon }
      - { in: minuit, out: "0" }
  led_sign_part:
    values:
      - { in: et quart, out: 15 }
      - { in: et demie, out: 30 }
      - { in: moins le quart, out: -15 }
  led_sign_half:
    values:
      - { in: du matin, out: am }
      - { in: "(de l'après-midi|du soir|ce soir)", out: pm }
  led_sign_color:
    values:
      - { in: rouge, out: red }
      - { in: vert, out: green }
      - { in: jaune, out: yellow }
      - { in: ambre, out: amber }
      - { in: orange, out: orange }
      - { in: bleu, out: blue }
      - { in: violet, out: purple }
      - { in: "(cyan|turquoise)", out: cyan }
      - { in: blanc, out: white }
