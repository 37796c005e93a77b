# Installed by LED Sign, and left alone once edited. v1:7a32b1565646a54e
blueprint:
  name: "LED Sign: alert while a sensor is on"
  description: >-
    Shows a message while a sensor is on, and takes it off when the sensor is
    off again. A sensor that drops out leaves the message up.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sensor:
      name: Sensor
      selector:
        entity:
          filter:
            domain: [binary_sensor, input_boolean]
    signs:
      name: Signs
      selector:
        device:
          multiple: true
          filter:
            integration: led_sign
    message:
      name: Message
      selector:
        text:
    icon:
      name: Icon
      default: ""
      selector:
        icon:
    priority:
      name: Priority
      description: Choose Critical for smoke or water. It lights a sign that is switched off, and a voice command cannot clear it.
      default: high
      selector:
        select:
          options:
            - { value: low, label: Low }
            - { value: normal, label: Normal }
            - { value: high, label: High }
            - { value: critical, label: Critical }
    color:
      name: Color
      description: A sign that lacks the color uses the nearest that it has.
      default: red
      selector:
        select:
          mode: dropdown
          custom_value: true
          options: [red, green, yellow, blue, purple, cyan, white]

# Each run reads the sensor afresh, so one that waits covers any that are dropped.
mode: queued
max_exceeded: silent

variables:
  key: "alert-{{ this.attributes.get('id') or this.entity_id }}"

triggers:
  - trigger: state
    entity_id: !input sensor
    to: ["on", "off"]
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

actions:
  - choose:
      - conditions:
          - condition: state
            entity_id: !input sensor
            state: "on"
        sequence:
          - action: led_sign.show
            target:
              device_id: !input signs
            data:
              key: "{{ key }}"
              message: !input message
              icon: !input icon
              priority: !input priority
              color: !input color
              duration: 0
      - conditions:
          - condition: state
            entity_id: !input sensor
            state: "off"
        sequence:
          - action: led_sign.dismiss
            target:
              device_id: !input signs
            data:
              key: "{{ key }}"
