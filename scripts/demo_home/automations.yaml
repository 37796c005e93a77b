- id: smoke_alarm
  alias: Smoke alarm on every sign
  mode: queued
  triggers:
    - trigger: state
      entity_id: input_boolean.smoke_alarm
      from: ["on", "off"]
      to: ["on", "off"]
  actions:
    - if: "{{ trigger.to_state.state == 'on' }}"
      then:
        - action: led_sign.show
          target:
            entity_id: all
          data:
            key: smoke
            message: Smoke! Get out
            icon: mdi:fire
            color: red
            priority: critical
            duration: 0
      else:
        - action: led_sign.dismiss
          target:
            entity_id: all
          data:
            key: smoke

- id: doorbell
  alias: Doorbell on the hall sign
  triggers:
    - trigger: state
      entity_id: input_button.doorbell
      to:
  actions:
    - action: led_sign.show
      target:
        entity_id: notify.hall
      data:
        key: doorbell
        message: Someone is at the front door
        icon: mdi:bell-ring
        color: green
        priority: high
        duration: 30
