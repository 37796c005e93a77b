# Sentences for LED signs. Each has the word "sign", "display" or "board". One that
# the agent also knows for something else, such as a light called "Neon sign", keeps
# that meaning.
language: en
intents:
  LedSignShow:
    data:
      - sentences:
          - "<led_sign_show> <led_sign_one>[ <led_sign_how>]"
          - "(make|have|let) <led_sign_one> (say|show|display|read) {led_sign_message:message}[ <led_sign_how>]"
          - "tell <led_sign_one> to (say|show|display) {led_sign_message:message}[ <led_sign_how>]"
      - sentences:
          - "<led_sign_show> <led_sign_all>[ <led_sign_how>]"
        slots:
          name: all
      - sentences:
          - "(set|change|update) [the (message|text) on] <led_sign_one> to [say|read] {led_sign_message:message}[ <led_sign_how>]"
        slots:
          manner: set
      - sentences:
          - "(set|change|update) <led_sign_all> to [say|read] {led_sign_message:message}[ <led_sign_how>]"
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
          - "what does <led_sign_one> (say|show|read) [[right] now]"
          - "what does it say on <led_sign_one>"
          - "<led_sign_what_is> <led_sign_one> (saying|showing|displaying) [[right] now]"
          - "<led_sign_what_is> [showing|written|displayed] on <led_sign_one> [[right] now]"
          - "read [me|out] <led_sign_one>"
      - sentences:
          - "what do (the <led_sign_nouns>|<led_sign_all>) (say|show)"
          - "read [me|out] (the <led_sign_nouns>|<led_sign_all>)"
        slots:
          name: all
  LedSignPlay:
    data:
      - sentences:
          - "<led_sign_play> on <led_sign_one>"
      - sentences:
          - "<led_sign_play> on <led_sign_all>"
        slots:
          name: all
expansion_rules:
  led_sign_noun: "(sign|display|board)"
  led_sign_nouns: "(signs|displays|boards)"
  led_sign_one: "([the|my|our] [led] <led_sign_noun>|(the|my|our) {led_sign_name:name} <led_sign_noun>|{led_sign_name:name} <led_sign_noun>)[ in [the] {area}]"
  led_sign_all: "(all [[of] (the|my|our)] [led]|both) <led_sign_nouns>[ in [the] {area}]"
  led_sign_text: "[the (message|text)] {led_sign_message:message}[ <led_sign_how>]"
  led_sign_show: "((show|display|put|write|post|say) <led_sign_text> on|send <led_sign_text> to)"
  led_sign_clear: "(clear|wipe|erase|(clear|dismiss|remove|delete|take) [the|all [the]] (message[s]|text|notification[s]|alert[s]) (on|from|off [of]))"
  led_sign_play: "(play|start|run) ([the] {led_sign_program:program} program[me]|[the] program[me] [number] ({led_sign_number:program}|{led_sign_program:program})|{led_sign_every:program} [the] program[me]s)"
  led_sign_what_is: "(what is|what's|whats|what’s)"
  led_sign_how: "(in {led_sign_color:color}[ <led_sign_for>]|<led_sign_for>[ in {led_sign_color:color}])"
  led_sign_for: "(for ({led_sign_number:duration} {led_sign_unit:unit}|{led_sign_span:duration})|{led_sign_hold:duration}|(until|till) <led_sign_time>)"
  led_sign_time: "({led_sign_noon:hour}|({led_sign_hour:hour}[(:|.| ){led_sign_minute:minute}| o'clock]|{led_sign_part:minute} {led_sign_hour:hour})[[ ]{led_sign_half:half}])"
lists:
  led_sign_message:
    wildcard: true
  led_sign_name:
    wildcard: true
  led_sign_program:
    wildcard: true
  led_sign_every:
    values: [all]
  led_sign_number:
    range: { from: 1, to: 600 }
  led_sign_unit:
    values:
      - { in: "second[s]", out: s }
      - { in: "minute[s]", out: min }
      - { in: "hour[s]", out: h }
      - { in: "day[s]", out: d }
  led_sign_span:
    values:
      - { in: half a minute, out: 30 }
      - { in: a minute, out: 60 }
      - { in: "[a] quarter of an hour", out: 900 }
      - { in: "(half an|a half) hour", out: 1800 }
      - { in: an hour, out: 3600 }
      - { in: an hour and a half, out: 5400 }
      - { in: a day, out: 86400 }
      - { in: a week, out: 604800 }
  led_sign_hold:
    values:
      - { in: "(until (i (clear|dismiss|remove) it|further notice)|permanently)", out: "0" }
  led_sign_hour:
    range: { from: 0, to: 24 }
  led_sign_minute:
    range: { from: 0, to: 59 }
  led_sign_noon:
    values:
      - { in: "(noon|midday)", out: noon }
      - { in: midnight, out: "0" }
  led_sign_part:
    values:
      - { in: "[a] quarter past", out: 15 }
      - { in: half past, out: 30 }
      - { in: "[a] quarter to", out: -15 }
  led_sign_half:
    values:
      - { in: "(am|a.m[.]|in the morning)", out: am }
      - { in: "(pm|p.m[.]|(in the|this) (afternoon|evening))", out: pm }
      - { in: "(tonight|at night)", out: night }
  led_sign_color:
    values: [red, green, yellow, amber, orange, blue, purple, cyan, white]
