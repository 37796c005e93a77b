# Installed by LED Sign, and left alone once edited. v1:bd49c120ca4d6f35
blueprint:
  name: "LED Sign: timer countdown"
  description: >-
    Counts a timer down on a sign, holds the time while it is paused, and
    says when it has finished.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    timer:
      name: Timer
      selector:
        entity:
          filter:
            domain: timer
    signs:
      name: Signs
      selector:
        device:
          multiple: true
          filter:
            integration: led_sign
    label:
      name: Label
      description: Goes before the time.
      default: ""
      selector:
        text:
    seconds_within:
      name: Count seconds in the last
      description: Until then the sign shows whole minutes, and changes once a minute.
      default: 10
      selector:
        number:
          min: 1
          max: 1440
          mode: box
          unit_of_measurement: min
    paused_text:
      name: Text while paused
      description: Goes after the time.
      default: paused
      selector:
        text:
    finished_text:
      name: Text when finished
      description: Stays for the sign's default duration. Leave it empty for none.
      default: Time is up
      selector:
        text:
    priority:
      name: Priority
      description: Messages of the same priority take turns with the countdown.
      default: normal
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
      default: green
      selector:
        select:
          mode: dropdown
          custom_value: true
          options: [red, green, yellow, blue, purple, cyan, white]

mode: restart

variables:
  key: "countdown-{{ this.attributes.get('id') or this.entity_id }}"
  timer: !input timer
  label: !input label
  seconds_within: !input seconds_within
  paused_text: !input paused_text
  finished_text: !input finished_text

triggers:
  - trigger: state
    entity_id: !input timer
    id: timer
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
  # Home Assistant ends a loop that runs too often, so start a new one each hour.
  - trigger: time_pattern
    minutes: 0
    id: hourly

conditions:
  - "{{ trigger.get('id') != 'hourly' or is_state(timer, 'active') }}"

actions:
  - repeat:
      while: "{{ states(timer) in ['active', 'paused'] }}"
      sequence:
        - variables:
            paused: "{{ is_state(timer, 'paused') }}"
            end: >-
              {{ as_timestamp(now() + as_timedelta(state_attr(timer, 'remaining')))
                 if paused else as_timestamp(state_attr(timer, 'finishes_at')) }}
            left: "{{ [0, (end - as_timestamp(now())) | round(0, 'ceil') | int] | max }}"
            step: "{{ 1 if paused or left <= seconds_within * 60 else 60 }}"
        - action: led_sign.show
          continue_on_error: true
          target:
            device_id: !input signs
          data:
            key: "{{ key }}"
            message: >-
              {% set minutes = (left / 60) | round(0, 'ceil') | int %}
              {% if step == 1 and left >= 3600 %}
                {% set time = '%d:%02d:%02d' % (left // 3600, left // 60 % 60, left % 60) %}
              {% elif step == 1 %}
                {% set time = '%d:%02d' % (left // 60, left % 60) %}
              {% elif minutes >= 60 %}
                {% set time = '%d h %02d' % (minutes // 60, minutes % 60) %}
              {% else %}
                {% set time = '%d min' % minutes %}
              {% endif %}
              {{ label }} {{ time }} {{ paused_text if paused else '' }}
            priority: !input priority
            color: !input color
            # A running time expires, in case this automation is switched off.
            duration: "{{ 0 if paused else step + 30 }}"
        - if: "{{ paused }}"
          then:
            - stop: The timer is paused
        - delay: "{{ ((end - as_timestamp(now())) % step + 0.01) | round(3) }}"
  - if: >-
      {{ trigger.get('id') == 'timer' and finished_text | string | trim != ''
         and trigger.from_state is not none
         and trigger.from_state.state in ['active', 'paused']
         and is_state_attr(timer, 'last_transition', 'finished') }}
    then:
      - action: led_sign.show
        target:
          device_id: !input signs
        data:
          key: "{{ key }}"
          message: !input finished_text
          priority: !input priority
          color: !input color
    else:
      - action: led_sign.dismiss
        target:
          device_id: !input signs
        data:
          key: "{{ key }}"
