# Sätze für LED-Anzeigen. Jeder enthält ein Wort wie „Anzeige“ oder „Schild“. Ein Satz,
# den der Assistent auch für etwas anderes kennt, behält diese Bedeutung.
language: de
intents:
  LedSignShow:
    data:
      - sentences:
          - "<led_sign_show> <led_sign_one>[ <led_sign_how>][ an]"
          - "<led_sign_text> <led_sign_on> <led_sign_one>[ <led_sign_how>] (anzeigen|zeigen|schreiben)"
          - "(zeig[e]|schreib[e]) <led_sign_on> <led_sign_one> (die Nachricht|den Text) {led_sign_message:message}[ <led_sign_how>][ an]"
      - sentences:
          - "<led_sign_show> <led_sign_all>[ <led_sign_how>][ an]"
        slots:
          name: all
      - sentences:
          - "<led_sign_set> <led_sign_one> [<led_sign_how>] (auf|zu) {led_sign_message:message}[ <led_sign_how>]"
        slots:
          manner: set
      - sentences:
          - "<led_sign_set> <led_sign_all> (auf|zu) {led_sign_message:message}[ <led_sign_how>]"
        slots:
          manner: set
          name: all
  LedSignDismiss:
    data:
      - sentences:
          - "<led_sign_clear> <led_sign_one>"
          - "<led_sign_one> (löschen|leeren)"
      - sentences:
          - "<led_sign_clear> <led_sign_all>"
          - "<led_sign_all> (löschen|leeren)"
        slots:
          name: all
  LedSignRead:
    data:
      - sentences:
          - "was (steht|läuft|ist) auf <led_sign_one>"
          - "was (zeigt|sagt) <led_sign_one>[ an]"
          - "lies [mir] <led_sign_one> vor"
      - sentences:
          - "was (steht|läuft|ist) auf (den <led_sign_nouns>|<led_sign_all>)"
        slots:
          name: all
  LedSignPlay:
    data:
      - sentences:
          - "<led_sign_play> auf <led_sign_one>[ ab]"
      - sentences:
          - "<led_sign_play> auf <led_sign_all>[ ab]"
        slots:
          name: all
expansion_rules:
  led_sign_noun: "(Anzeige[tafel]|Laufschrift|Tafel|Schild|Display)"
  led_sign_nouns: "(Anzeige[tafel]n|Laufschriften|Tafeln|Schilder[n]|Displays)"
  led_sign_the: "(der|die|das|dem|mein[e|er|em]|unser[e|er|em])"
  led_sign_one: "[<led_sign_the>] ([LED(-| )]<led_sign_noun>[ {led_sign_name:name}]|{led_sign_name:name}[ |-]<led_sign_noun>)[ (im|in [der|dem]) {area}]"
  led_sign_all: "(alle[n]|beide[n]) [LED(-| )]<led_sign_nouns>[ (im|in [der|dem]) {area}]"
  led_sign_on: "auf[s]"
  led_sign_text: "[die Nachricht|den Text] {led_sign_message:message}[ <led_sign_how>]"
  led_sign_show: "((zeig[e]|schreib[e]) [<led_sign_for>] <led_sign_text> <led_sign_on>|(sende|schick[e]) <led_sign_text> (an|auf))"
  led_sign_set: "(stell[e]|setz[e]|änder[e])"
  led_sign_clear: "(lösch[e]|leer[e]|(lösch[e]|entferne|nimm) (die|alle|den) (Nachricht[en]|Meldung[en]|Text) (auf|von|vom))"
  led_sign_play: "(spiel[e]|starte) ([das] Programm [Nummer] ({led_sign_number:program}|{led_sign_program:program})|{led_sign_every:program} Programme)"
  led_sign_how: "(in {led_sign_color:color}[ <led_sign_for>]|<led_sign_for>[ in {led_sign_color:color}])"
  led_sign_for: "(für <led_sign_length>[ lang]|<led_sign_length> lang|{led_sign_hold:duration}|bis [um] <led_sign_time>)"
  led_sign_length: "({led_sign_number:duration} {led_sign_unit:unit}|{led_sign_span:duration})"
  led_sign_time: "({led_sign_noon:hour}|({led_sign_hour:hour}[(:|.){led_sign_minute:minute}][ Uhr]|{led_sign_hour:hour} Uhr {led_sign_minute:minute}|{led_sign_part:minute} {led_sign_hour:hour})[ {led_sign_half:half}])"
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
      - { in: alle, out: all }
  led_sign_unit:
    values:
      - { in: "Sekunde[n]", out: s }
      - { in: "Minute[n]", out: min }
      - { in: "Stunde[n]", out: h }
      - { in: "Tag[e]", out: d }
  led_sign_span:
    values:
      - { in: eine halbe Minute, out: 30 }
      - { in: eine Minute, out: 60 }
      - { in: eine Viertelstunde, out: 900 }
      - { in: eine halbe Stunde, out: 1800 }
      - { in: eine Stunde, out: 3600 }
      - { in: "(anderthalb|eineinhalb) Stunden", out: 5400 }
      - { in: einen Tag, out: 86400 }
      - { in: eine Woche, out: 604800 }
  led_sign_hold:
    values:
      - { in: "(dauerhaft|bis auf Weiteres|bis ich es (lösche|entferne))", out: "0" }
  led_sign_noon:
    values:
      - { in: "Mittag[s]", out: noon }
      - { in: Mitternacht, out: "0" }
  led_sign_part:
    values:
      - { in: Viertel nach, out: 15 }
      - { in: halb, out: -30 }
      - { in: Viertel vor, out: -15 }
  led_sign_half:
    values:
      - { in: "(morgens|früh|vormittags)", out: am }
      - { in: "(mittags|nachmittags|abends)", out: pm }
      - { in: nachts, out: night }
  led_sign_color:
    values:
      - { in: Rot, out: red }
      - { in: Grün, out: green }
      - { in: Gelb, out: yellow }
      - { in: Orange, out: orange }
      - { in: Blau, out: blue }
      - { in: "(Lila|Violett)", out: purple }
      - { in: "(Türkis|Cyan)", out: cyan }
      - { in: "(Weiß|Weiss)", out: white }
