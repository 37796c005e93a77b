.message: &message
  target:
    entity:
      - integration: led_sign
      - integration: group
        domain: notify
  fields:
    key:
      example: doorbell
      selector:
        text:
    priority:
      selector:
        select:
          translation_key: priority
          multiple: true
          options:
            - low
            - normal
            - high
            - critical

shown: *message
expired: *message
dismissed: *message
displaced: *message
