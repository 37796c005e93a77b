# Installed by LED Sign, and left alone once edited. v1:1bd3d75ea75e302c
blueprint:
  name: "LED Sign: next calendar event"
  description: >-
    Shows the next event of one or more calendars until it starts. An all-day
    event shows when no other event is left on its day.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    calendars:
      name: Calendars
      selector:
        entity:
          multiple: true
          filter:
            domain: calendar
    signs:
      name: Signs
      selector:
        device:
          multiple: true
          filter:
            integration: led_sign
    hours:
      name: Look ahead
      description: With no event this close, the sign goes back to its pages or programs.
      default: 12
      selector:
        number:
          min: 1
          max: 144
          mode: box
          unit_of_measurement: h
    all_day:
      name: Show all-day events
      default: true
      selector:
        boolean:
    twelve_hour:
      name: 12-hour clock
      default: false
      selector:
        boolean:
    today_text:
      name: Word for today
      default: Today
      selector:
        text:
    tomorrow_text:
      name: Word for tomorrow
      default: Tomorrow
      selector:
        text:
    priority:
      name: Priority
      description: At Low, every other message goes first.
      default: low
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
      default: yellow
      selector:
        select:
          mode: dropdown
          custom_value: true
          options: [red, green, yellow, blue, purple, cyan, white]

mode: queued
max_exceeded: silent

variables:
  key: "calendar-{{ this.attributes.get('id') or this.entity_id }}"
  calendars: !input calendars
  all_day: !input all_day
  twelve_hour: !input twelve_hour
  today_text: !input today_text
  tomorrow_text: !input tomorrow_text

triggers:
  - trigger: state
    entity_id: !input calendars
  - trigger: time_pattern
    minutes: /5
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

actions:
  - variables:
      readable: "{{ expand(calendars) | map(attribute='entity_id') | select('has_value') | list }}"
  - condition: template
    value_template: "{{ readable | count > 0 }}"
  - action: calendar.get_events
    target:
      entity_id: "{{ readable }}"
    data:
      duration:
        hours: !input hours
    response_variable: agenda
  - variables:
      coming: >-
        {% set found = namespace(events=[]) %}
        {% for event in agenda.values() | map(attribute='events') | sum(start=[]) %}
          {% set timed = 'T' in event.start %}
          {% set start = event.start | as_datetime | as_local %}
          {% set days = [0, (start.date() - now().date()).days] | max %}
          {% set day = [today_text, tomorrow_text][days] if days < 2 else start.strftime('%a') %}
          {% if timed and start > now() %}
            {% set time = start.strftime('%I:%M %p').lstrip('0') if twelve_hour else start.strftime('%H:%M') %}
            {% set text = (day ~ ' ' if days else '') ~ time ~ ' ' ~ event.summary %}
            {% set found.events = found.events + [{'until': as_timestamp(start), 'text': text}] %}
          {% elif all_day and not timed %}
            {% set midnight = today_at() + timedelta(days=days + 1) %}
            {% set text = day ~ ': ' ~ event.summary %}
            {% set found.events = found.events + [{'until': as_timestamp(midnight), 'text': text}] %}
          {% endif %}
        {% endfor %}
        {{ found.events | sort(attribute='until') }}
  - if: "{{ coming | count > 0 }}"
    then:
      - action: led_sign.show
        target:
          device_id: !input signs
        data:
          key: "{{ key }}"
          message: "{{ coming[0].text }}"
          priority: !input priority
          color: !input color
          # Renewed by each run, so it goes if this automation is switched off.
          duration: "{{ [1, [coming[0].until - as_timestamp(now()), 900] | min] | max | int }}"
    else:
      - action: led_sign.dismiss
        target:
          device_id: !input signs
        data:
          key: "{{ key }}"
