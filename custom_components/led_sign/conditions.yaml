is_showing:
  target:
    entity:
      - integration: led_sign
      - integration: group
        domain: notify
  fields:
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition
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
