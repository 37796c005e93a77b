blueprint:
  name: "LED Sign: alert while a sensor is on"
  description: >-
    Shows a message for each sensor that is on, and takes it off when that
    sensor is off again. A sensor that drops out leaves its message up.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    # Two inputs, since the editor cannot show a saved single sensor as a list.
    sensor:
      name: Sensor
      selector:
        entity:
          filter:
            domain: [binary_sensor, input_boolean]
    more_sensors:
      name: More sensors
      default: []
      selector:
        entity:
          multiple: true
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
      description: Leave it empty for the sensor's name.
      default: ""
      selector:
        text:
    icon:
      name: Icon
      default: ""
      selector:
        icon:
    priority:
      name: Priority
      description: >-
        Automatic is Critical for smoke, gas, carbon monoxide, moisture and safety
        sensors, and High for the rest. Critical lights a sign that is switched
        off, and a voice command cannot clear it.
      default: auto
      selector:
        select:
          mode: dropdown
          options:
            - { value: auto, label: Automatic }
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
    flash:
      name: Flash
      default: false
      selector:
        boolean:
    put_back:
      name: Put it back
      description: Shows the message again if it is dismissed or lost while its sensor is still on.
      default: true
      selector:
        boolean:

# Each run reads the sensors afresh, so one that waits covers any that are dropped.
mode: queued
max_exceeded: silent

variables:
  key: "alert-{{ this.attributes.get('id') or this.entity_id }}"
  chosen: [!input sensor, !input more_sensors]
  # In YAML, each may be one sensor, a list, or several with commas between.
  sensors: "{{ (chosen | flatten | join(',') | lower).split(',') | map('trim') | select | unique | list }}"
  priority: !input priority
  flash: !input flash
  put_back: !input put_back
  dangers: [smoke, gas, carbon_monoxide, moisture, safety]

triggers:
  - trigger: state
    entity_id: !input sensor
    to: ["on", "off"]
  - trigger: state
    entity_id: !input more_sensors
    to: ["on", "off"]
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
  - trigger: event
    event_type: led_sign_message
    event_data:
      type: dismissed
    id: dismissed
    enabled: !input put_back
  # For an alert that was displaced, or that a sign could not take at the time.
  - trigger: time_pattern
    minutes: "*"
    id: check
    enabled: !input put_back

conditions:
  - "{{ trigger.get('id') not in ['dismissed', 'check'] or sensors | select('is_state', 'on') | list != [] }}"
  - "{{ trigger.get('id') != 'dismissed' or trigger.event.data.key.startswith(key) }}"

actions:
  - repeat:
      # The sensor that changed goes first, so that it waits behind no other.
      for_each: >-
        {% set changed = trigger.get('entity_id') %}
        {{ sensors | select('eq', changed) | list + sensors | reject('eq', changed) | list }}
      sequence:
        - variables:
            sensor: "{{ repeat.item }}"
            number: "{{ sensors.index(sensor) + 1 }}"
            own_key: "{{ key if number == 1 else key ~ '-' ~ number }}"
        - choose:
            - conditions: "{{ is_state(sensor, 'off') }}"
              sequence:
                - action: led_sign.dismiss
                  continue_on_error: true
                  target:
                    device_id: !input signs
                  data:
                    key: "{{ own_key }}"
            - conditions:
                - "{{ is_state(sensor, 'on') }}"
                - "{{ put_back or trigger.get('entity_id', sensor) == sensor }}"
              sequence:
                - variables:
                    message: !input message
                    icon: !input icon
                    color: !input color
                    usual: "{{ 'critical' if state_attr(sensor, 'device_class') in dangers else 'high' }}"
                - action: led_sign.show
                  continue_on_error: true
                  target:
                    device_id: !input signs
                  # One template for all the fields keeps a message such as 11.10 as it is.
                  data: >-
                    {{ dict(
                      {'effect': 'flicker'} if flash else {},
                      key=own_key,
                      message=message if message is not none and message | string | trim else state_attr(sensor, 'friendly_name') or sensor,
                      icon=icon,
                      color=color,
                      priority=usual if priority == 'auto' else priority,
                      duration=0
                    ) }}
