show:
  target:
    entity:
      - integration: led_sign
      - integration: group
        domain: notify
  fields:
    message:
      example: Dinner is ready
      selector:
        text:
          multiline: true
    title:
      selector:
        text:
    priority:
      selector:
        select:
          translation_key: priority
          options:
            - low
            - normal
            - high
            - critical
          mode: dropdown
    duration:
      selector:
        duration:
          enable_day: true
    until:
      example: '17:00'
      selector:
        time:
    key:
      example: doorbell
      selector:
        text:
    style:
      collapsed: true
      fields:
        color:
          selector:
            select:
              translation_key: color
              options:
                - red
                - green
                - yellow
                - amber
                - orange
                - blue
                - purple
                - cyan
                - white
              mode: dropdown
              custom_value: true
        icon:
          example: mdi:bell
          selector:
            icon:
        effect:
          selector:
            select:
              translation_key: effect
              options:
                - auto
                - draw
                - random
                - scroll_left
                - scroll_right
                - scroll_up
                - scroll_down
                - continuous_scroll_left
                - continuous_scroll_right
                - continuous_scroll_up
                - continuous_scroll_down
                - scroll_left_to_right
                - move_left
                - move_right
                - move_up
                - move_down
                - flicker
                - flicker_horizontal
                - flicker_vertical
                - dissolve
                - open_from_left
                - open_from_right
                - open_from_top
                - open_from_bottom
                - open_from_center_horizontal
                - open_from_center_vertical
                - open_from_top_left
                - open_from_top_right
                - open_from_bottom_left
                - open_from_bottom_right
                - open_clockwise
                - open_anticlockwise
                - open_bevel
                - open_antibevel
                - enter_from_top_left
                - enter_from_top_right
                - enter_from_bottom_left
                - enter_from_bottom_right
                - enter_bevel
                - enter_antibevel
                - shutter_horizontal
                - shutter_vertical
                - windmill
                - windmill_anticlockwise
                - rectangle_out
                - rectangle_in
                - diamond_out
                - diamond_in
                - circle_out
                - circle_in
                - zebra_horizontal
                - zebra_vertical
                - zebra_crossing_horizontal
                - zebra_crossing_vertical
                - mosaic_big
                - mosaic_small
                - radiate_up
                - radiate_down
                - amass
                - drop
                - combine_horizontal
                - combine_vertical
                - back_out
                - screw_in
                - chessboard_horizontal
                - chessboard_vertical
                - grow_up
                - shrink_down
                - grow_vertical
                - snow
                - fan
              mode: dropdown
        speed:
          selector:
            number:
              min: 1
              max: 10
              mode: slider
        align:
          selector:
            select:
              translation_key: align
              options:
                - left
                - center
                - right
              mode: dropdown
        valign:
          selector:
            select:
              translation_key: valign
              options:
                - top
                - middle
                - bottom
              mode: dropdown
        size:
          selector:
            number:
              min: 1
              max: 512
              mode: box
              unit_of_measurement: px
        font:
          selector:
            text:
        markup:
          selector:
            boolean:
    value:
      collapsed: true
      fields:
        entity:
          selector:
            entity:
        attribute:
          selector:
            text:
        bar:
          selector:
            text:
        chart:
          selector:
            text:
        min:
          selector:
            number: { mode: box, step: any }
        max:
          selector:
            number: { mode: box, step: any }
        hours:
          selector:
            number: { min: 0.1, max: 744, step: any, mode: box, unit_of_measurement: h }
        thresholds:
          selector: &thresholds
            object:
              multiple: true
              label_field: color
              translation_key: thresholds
              fields:
                above:
                  label: Above
                  selector:
                    number: { mode: box, step: any }
                below:
                  label: Below
                  selector:
                    number: { mode: box, step: any }
                color:
                  label: Color
                  required: true
                  selector: &labelled_colors
                    select:
                      mode: dropdown
                      custom_value: true
                      options:
                        - { value: red, label: Red }
                        - { value: green, label: Green }
                        - { value: yellow, label: Yellow }
                        - { value: amber, label: Amber }
                        - { value: orange, label: Orange }
                        - { value: blue, label: Blue }
                        - { value: purple, label: Purple }
                        - { value: cyan, label: Cyan }
                        - { value: white, label: White }
        countdown:
          selector:
            datetime:
        count_up:
          selector:
            datetime:
    picture:
      collapsed: true
      fields:
        image:
          selector:
            media:
              accept:
                - image/*
        fit:
          selector:
            select:
              translation_key: fit
              options:
                - zoom
                - center
                - stretch
                - tile
              mode: dropdown
        dither:
          selector:
            boolean:
    more:
      collapsed: true
      fields:
        clock:
          selector:
            select:
              translation_key: clock
              options:
                - time
                - time_seconds
                - time_12h
                - date
                - date_time
                - weekday
                - weekday_time
                - weekday_date
                - weekday_date_time
              mode: dropdown
        regions:
          example: '[{"width": 40, "clock": true}, {"x": 40, "message": "Open"}]'
          selector:
            object:
              multiple: true
              label_field: message
              description_field: entity
              translation_key: page_regions
              fields: &region_fields
                # Of merged fields, the last come first. A form within a form has no
                # translations, and shows the labels.
                <<:
                  - &content_fields
                    message:
                      label: Text
                      selector:
                        text: { multiline: true }
                    entity:
                      label: Entity
                      selector:
                        entity:
                    attribute:
                      label: Attribute
                      selector:
                        text:
                    title:
                      label: Title
                      selector:
                        text:
                    icon:
                      label: Icon
                      selector:
                        icon:
                    image:
                      label: Picture
                      selector:
                        text:
                    clock:
                      label: Clock
                      selector:
                        select:
                          mode: dropdown
                          options:
                            - { value: time, label: Time }
                            - { value: time_seconds, label: Time with seconds }
                            - { value: time_12h, label: "Time, 12-hour" }
                            - { value: date, label: Date }
                            - { value: date_time, label: Date and time }
                            - { value: weekday, label: Weekday }
                            - { value: weekday_time, label: Weekday and time }
                            - { value: weekday_date, label: Weekday and date }
                            - { value: weekday_date_time, label: "Weekday, date and time" }
                    countdown:
                      label: Count down to
                      selector:
                        datetime:
                    count_up:
                      label: Count up from
                      selector:
                        datetime:
                    bar:
                      label: Bar
                      selector:
                        text:
                    chart:
                      label: Chart
                      selector:
                        text:
                    min:
                      label: Minimum
                      selector:
                        number: { mode: box, step: any }
                    max:
                      label: Maximum
                      selector:
                        number: { mode: box, step: any }
                    hours:
                      label: Hours
                      selector:
                        number: { min: 0.1, max: 744, step: any, mode: box, unit_of_measurement: h }
                    thresholds:
                      label: Thresholds
                      selector: *thresholds
                    color:
                      label: Color
                      selector: *labelled_colors
                    effect:
                      label: Effect
                      selector:
                        select:
                          mode: dropdown
                          custom_value: true
                          options:
                            - { value: auto, label: Automatic }
                            - { value: draw, label: Still }
                            - { value: scroll_left, label: Scroll left }
                            - { value: scroll_right, label: Scroll right }
                            - { value: scroll_up, label: Scroll up }
                            - { value: scroll_down, label: Scroll down }
                            - { value: flicker, label: Flicker }
                    speed:
                      label: Speed
                      selector:
                        number: { min: 1, max: 10, mode: box }
                    align:
                      label: Alignment
                      selector:
                        select:
                          mode: dropdown
                          options:
                            - { value: left, label: Left }
                            - { value: center, label: Center }
                            - { value: right, label: Right }
                    valign:
                      label: Vertical alignment
                      selector:
                        select:
                          mode: dropdown
                          options:
                            - { value: top, label: Top }
                            - { value: middle, label: Middle }
                            - { value: bottom, label: Bottom }
                    size:
                      label: Text size
                      selector:
                        number: { min: 1, max: 512, mode: box, unit_of_measurement: px }
                    font:
                      label: Font
                      selector:
                        text:
                    markup:
                      label: Markup
                      selector:
                        boolean:
                    fit:
                      label: Fit
                      selector:
                        select:
                          mode: dropdown
                          options:
                            - { value: zoom, label: Zoom to fit }
                            - { value: center, label: Center at its own size }
                            - { value: stretch, label: Stretch }
                            - { value: tile, label: Tile }
                    dither:
                      label: Dither
                      selector:
                        boolean:
                  - &box_fields
                    x:
                      label: Left
                      selector:
                        number: { min: 0, max: 4095, mode: box, unit_of_measurement: px }
                    y:
                      label: Top
                      selector:
                        number: { min: 0, max: 4095, mode: box, unit_of_measurement: px }
                    width:
                      label: Width
                      selector:
                        number: { min: 1, max: 4096, mode: box, unit_of_measurement: px }
                    height:
                      label: Height
                      selector:
                        number: { min: 1, max: 4096, mode: box, unit_of_measurement: px }
        wake:
          selector:
            boolean:
        dry_run:
          selector:
            boolean:

dismiss:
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

play_programs:
  target:
    entity:
      integration: led_sign
  fields:
    programs:
      example: '[1, 3]'
      selector:
        text:
          multiple: true
    save:
      selector:
        boolean:

set_variables:
  target:
    entity:
      integration: led_sign
  fields:
    variables:
      example: '{1: "Open", 2: "21.5"}'
      selector:
        object:
    program:
      selector:
        text:
    clear:
      selector:
        boolean:
    save:
      selector:
        boolean:

push_variable:
  target:
    entity:
      integration: led_sign
  fields:
    variable:
      required: true
      example: 1
      selector:
        number:
          min: 1
          max: 100
          mode: box
    value:
      required: true
      example: A42
      selector:
        text:
    areas:
      required: true
      example: 3
      selector:
        number:
          min: 1
          max: 100
          mode: box
    count:
      selector:
        number:
          min: 1
          max: 16
          mode: box
    forward:
      selector:
        boolean:
    save:
      selector:
        boolean:

set_zones:
  target:
    entity:
      integration: led_sign
  fields:
    zones:
      example: '[{"width": 32, "height": 16, "first": 1}]'
      selector:
        object:
          multiple: true
          label_field: first
          description_field: kind
          translation_key: zones
          fields:
            <<: *box_fields
            kind:
              selector:
                select:
                  mode: dropdown
                  options:
                    - { value: text, label: Text }
                    - { value: picture, label: Picture }
                    - { value: hint, label: Hint }
                    - { value: timer, label: Timer }
            first:
              selector:
                number: { min: 1, max: 100, mode: box }
            last:
              selector:
                number: { min: 1, max: 100, mode: box }
            stay:
              selector:
                number: { min: 0, max: 65535, mode: box, unit_of_measurement: s }
            size:
              selector:
                number: { min: 1, max: 512, mode: box, unit_of_measurement: px }
            color:
              selector: *labelled_colors
            align:
              selector:
                select:
                  mode: dropdown
                  options:
                    - { value: left, label: Left }
                    - { value: center, label: Center }
                    - { value: right, label: Right }
            invert:
              selector:
                boolean:
            hundredths:
              selector:
                boolean:
    synchronous:
      selector:
        boolean:
    save:
      selector:
        boolean:

control_timer:
  target:
    entity:
      integration: led_sign
  fields:
    timer:
      required: true
      example: 1
      selector:
        number:
          min: 1
          max: 7
          mode: box
    action:
      required: true
      example: initialize
      selector:
        select:
          translation_key: timer_action
          options:
            - initialize
            - reset
            - start
            - pause
            - save
          mode: dropdown
    countdown:
      selector:
        duration:
    start:
      selector:
        boolean:

upload_file:
  target:
    entity:
      integration: led_sign
  fields:
    source:
      required: true
      selector:
        media:
          accept:
            - image/*
            - application/*
            - text/*
    name:
      example: logo.gif
      selector:
        text:
    drive:
      selector:
        select:
          translation_key: drive
          options:
            - flash
            - sd
            - ram
          mode: dropdown

list_files:
  target:
    entity:
      integration: led_sign
  fields:
    drive:
      selector:
        select:
          translation_key: drive
          options:
            - flash
            - sd
            - ram
          mode: dropdown

download_file:
  target:
    entity:
      integration: led_sign
  fields:
    name:
      required: true
      example: logo.gif
      selector:
        text:
    drive:
      selector:
        select:
          translation_key: drive
          options:
            - flash
            - sd
            - ram
          mode: dropdown
    folder:
      selector:
        text:

delete_file:
  target:
    entity:
      integration: led_sign
  fields:
    name:
      required: true
      example: logo.gif
      selector:
        text:
    drive:
      selector:
        select:
          translation_key: drive
          options:
            - flash
            - sd
            - ram
          mode: dropdown

format_storage:
  target:
    entity:
      integration: led_sign
  fields:
    confirm:
      required: true
      selector:
        boolean:
    drive:
      selector:
        select:
          translation_key: drive
          options:
            - flash
            - sd
            - ram
          mode: dropdown

list_programs:
  target:
    entity:
      integration: led_sign

publish_programs:
  target:
    entity:
      integration: led_sign
  fields:
    programs:
      required: true
      example: '[{"name": "Welcome", "message": "Welcome", "stay": 5}]'
      selector:
        object:
          multiple: true
          label_field: name
          translation_key: programs
          fields:
            <<:
              - &item_fields
                stay:
                  label: Time on screen
                  selector:
                    number: { min: 0, max: 65535, mode: box, unit_of_measurement: s }
                reading:
                  label: Probe reading
                  selector:
                    select:
                      mode: dropdown
                      options:
                        - { value: celsius, label: Temperature in °C }
                        - { value: fahrenheit, label: Temperature in °F }
                        - { value: humidity, label: Humidity }
                variable:
                  label: Variable
                  selector:
                    number: { min: 1, max: 100, mode: box }
              - *content_fields
              - name:
                  required: true
                  selector:
                    text:
            items: &items
              label: Items
              selector:
                object:
                  multiple: true
                  label_field: message
                  translation_key: programs
                  fields:
                    <<: [*item_fields, *content_fields]
            regions:
              selector:
                object:
                  multiple: true
                  label_field: message
                  translation_key: programs
                  fields:
                    <<: [*item_fields, *content_fields, *box_fields]
                    items: *items
            repeat:
              selector:
                number: { min: 1, max: 65535, mode: box }
            play_time:
              selector:
                number: { min: 1, max: 65535, mode: box, unit_of_measurement: s }
            schedule:
              selector:
                object:
                  translation_key: programs
                  fields:
                    weekdays:
                      label: Weekdays
                      selector:
                        select:
                          multiple: true
                          options:
                            - { value: mon, label: Monday }
                            - { value: tue, label: Tuesday }
                            - { value: wed, label: Wednesday }
                            - { value: thu, label: Thursday }
                            - { value: fri, label: Friday }
                            - { value: sat, label: Saturday }
                            - { value: sun, label: Sunday }
                    start_time:
                      label: Start time
                      selector:
                        time:
                    end_time:
                      label: End time
                      selector:
                        time:
                    start_date:
                      label: First day
                      selector:
                        date:
                    end_date:
                      label: Last day
                      selector:
                        date:
    dry_run:
      selector:
        boolean:
    revision:
      selector:
        text:
    without_backup:
      selector:
        boolean:

restore_backup:
  target:
    entity:
      integration: led_sign
  fields:
    backup:
      selector:
        text:
    without_backup:
      selector:
        boolean:

set_power_schedule:
  target:
    entity:
      integration: led_sign
  fields:
    'on':
      example: 07:30
      selector:
        time:
    'off':
      example: '22:00'
      selector:
        time:

set_brightness_schedule:
  target:
    entity:
      integration: led_sign
  fields:
    levels:
      required: true
      example: '{7: 31, 22: 8}'
      selector:
        object:
