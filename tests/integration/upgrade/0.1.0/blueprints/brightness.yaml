# Installed by LED Sign, and left alone once edited. v1:43c14df3ed0ca865
blueprint:
  name: "LED Sign: brightness from the sun or a light sensor"
  description: >-
    Dims signs as it gets dark, in five levels. A card keeps its brightness in
    flash memory, so this checks every five minutes and writes only a clear change.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    lights:
      name: Signs
      selector:
        entity:
          multiple: true
          filter:
            integration: led_sign
            domain: light
    sensor:
      name: Light sensor
      description: Leave it empty to follow the sun.
      default: ""
      selector:
        entity:
          filter:
            domain: sensor
            device_class: illuminance
    night:
      name: Brightness in the dark
      default: 10
      selector:
        number:
          min: 1
          max: 100
          mode: slider
          unit_of_measurement: "%"
    day:
      name: Brightness in full light
      default: 100
      selector:
        number:
          min: 1
          max: 100
          mode: slider
          unit_of_measurement: "%"
    dark_lux:
      name: The sensor's reading in the dark
      default: 5
      selector:
        number:
          min: 1
          max: 100000
          mode: box
          unit_of_measurement: "lx"
    bright_lux:
      name: The sensor's reading in full light
      default: 500
      selector:
        number:
          min: 1
          max: 100000
          mode: box
          unit_of_measurement: "lx"

mode: single
max_exceeded: silent

variables:
  lights: !input lights
  sensor: !input sensor
  night: !input night
  day: !input day
  dark_lux: !input dark_lux
  bright_lux: !input bright_lux
  steps: 4
  reading: "{{ states(sensor) if sensor else state_attr('sun.sun', 'elevation') }}"

triggers:
  - trigger: time_pattern
    minutes: /5
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

conditions:
  - "{{ is_number(reading) }}"

actions:
  - variables:
      # From 0 to 1. The eye follows the logarithm of lux; dusk ends 6 degrees down.
      daylight: >-
        {% if sensor %}
          {% set span = log([bright_lux / dark_lux, 1.1] | max) %}
          {% set share = log([reading | float, dark_lux] | max / dark_lux) / span %}
        {% else %}
          {% set share = (reading | float + 6) / 16 %}
        {% endif %}
        {{ [0, [share, 1] | min] | max | round(3) }}
  - repeat:
      for_each: "{{ expand(lights) | map(attribute='entity_id') | list }}"
      sequence:
        # Setting a brightness would switch a sign on, or keep on one that an alert woke.
        - condition: template
          value_template: >-
            {{ is_state(repeat.item, 'on') and not device_entities(device_id(repeat.item))
               | select('is_state_attr', 'priority', 'critical') | list }}
        # More than half a step, so that a reading on a boundary does not flutter.
        - condition: template
          value_template: >-
            {% set present = state_attr(repeat.item, 'brightness') %}
            {{ present is none or (present / 2.55 - night - daylight * (day - night)) | abs
               > 0.75 * (day - night) | abs / steps }}
        - action: light.turn_on
          continue_on_error: true
          target:
            entity_id: "{{ repeat.item }}"
          data:
            brightness_pct: "{{ night + (daylight * steps) | round / steps * (day - night) }}"
