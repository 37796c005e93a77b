blueprint:
  name: "LED Sign: doorbell"
  description: Shows a message for a while when the doorbell rings, with a camera's picture if you like.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    doorbell:
      name: Doorbell
      description: An event, a sensor that turns on, or a button.
      selector:
        entity:
          multiple: true
          filter:
            domain: [event, binary_sensor, input_boolean, input_button, button]
    signs:
      name: Signs
      selector:
        device:
          multiple: true
          filter:
            integration: led_sign
    message:
      name: Message
      default: Doorbell
      selector:
        text:
    icon:
      name: Icon
      default: mdi:bell-ring
      selector:
        icon:
    camera:
      name: Camera
      description: Its picture takes the icon's place. The words do not wait for it.
      default: ""
      selector:
        entity:
          filter:
            domain: [camera, image]
    seconds:
      name: Duration
      default: 30
      selector:
        number:
          min: 1
          max: 3600
          mode: box
          unit_of_measurement: s
    priority:
      name: Priority
      default: high
      selector:
        select:
          options:
            - { value: low, label: Low }
            - { value: normal, label: Normal }
            - { value: high, label: High }
    color:
      name: Color
      description: A sign that lacks the color uses the nearest that it has.
      default: yellow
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
    event_types:
      name: Event types
      description: For an event that also reports other things, such as motion. Leave it empty for all.
      default: []
      selector:
        text:
          multiple: true

mode: restart

variables:
  key: "doorbell-{{ this.attributes.get('id') or this.entity_id }}"
  message: !input message
  icon: !input icon
  camera: !input camera
  seconds: !input seconds
  priority: !input priority
  color: !input color
  flash: !input flash
  event_types: !input event_types

triggers:
  - trigger: state
    entity_id: !input doorbell
    not_to: ["off", unavailable, unknown]

conditions:
  # The state of an event or a button is the time of its last press, also after a restart.
  - >-
    {% set old, new = trigger.from_state, trigger.to_state %}
    {{ old is not none and new is not none and (
         old.state in ['off', 'unknown'] if new.state == 'on'
         else as_timestamp(now()) - as_timestamp(new.state, 0) < 10) }}
  - >-
    {{ not event_types or trigger.to_state.domain != 'event'
       or trigger.to_state.attributes.get('event_type') in event_types }}

actions:
  - action: led_sign.show
    target:
      device_id: !input signs
    # One template for all the fields keeps a message such as 11.10 as it is.
    data: >-
      {{ dict(
        dict({'effect': 'flicker'} if flash else {}, **({'image': camera} if camera else {'icon': icon})),
        key=key, message=message, color=color, priority=priority, duration=seconds
      ) }}
