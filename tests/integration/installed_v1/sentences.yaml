# Installed by LED Sign, and left alone once edited. v1:226443101cfa70dd
# Sentences for LED signs. Each has the word "sign", so that none takes over
# a sentence that is meant for something else.
language: en
intents:
  LedSignShow:
    data:
      - sentences:
          - "<led_sign_show> <led_sign_one> [<led_sign_for>]"
          - "(make|have|let) <led_sign_one> (say|show|display|read) {led_sign_message:message}[ <led_sign_for>]"
          - "tell <led_sign_one> to (say|show|display) {led_sign_message:message}[ <led_sign_for>]"
      - sentences:
          - "<led_sign_show> <led_sign_all> [<led_sign_for>]"
        slots:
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
          - "what do (the signs|<led_sign_all>) (say|show)"
          - "read [me|out] (the signs|<led_sign_all>)"
        slots:
          name: all
expansion_rules:
  led_sign_one: "([the|my|our] [led] sign|(the|my|our) {led_sign_name:name} sign|{led_sign_name:name} sign)[ in [the] {area}]"
  led_sign_all: "(all [[of] (the|my|our)] [led] signs|both signs)[ in [the] {area}]"
  led_sign_show: "((show|display|put|write|post|say) [the (message|text)] {led_sign_message:message} on|send [the (message|text)] {led_sign_message:message} to)"
  led_sign_clear: "(clear|wipe|erase|(clear|dismiss|remove|delete|take) [the|all [the]] (message[s]|text|notification[s]|alert[s]) (on|from|off [of]))"
  led_sign_what_is: "(what is|what's|whats|what’s)"
  led_sign_for: "(for ({led_sign_number:duration} {led_sign_unit:unit}|{led_sign_span:duration})|{led_sign_hold:duration})"
lists:
  led_sign_message:
    wildcard: true
  led_sign_name:
    wildcard: true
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
      - { in: "(until (i (clear|dismiss) it|further notice)|permanently)", out: "0" }
