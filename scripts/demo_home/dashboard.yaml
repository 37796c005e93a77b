views:
  - title: LED signs
    path: signs
    type: sections
    max_columns: 2
    sections:
      - type: grid
        cards:
          - type: custom:led-sign-card
            entity: notify.hall
            presets: [Dinner is ready, Back in 5 minutes]
          - type: tile
            entity: input_boolean.smoke_alarm
            color: red
            tap_action:
              action: toggle
          - type: tile
            entity: input_button.doorbell
            hide_state: true
            tap_action:
              action: toggle
          - type: tile
            entity: input_number.free_spaces
            features:
              - type: numeric-input
                style: slider
      - type: grid
        cards:
          - type: custom:led-sign-card
            entity: notify.workshop
          - type: custom:led-sign-card
            entity: notify.shop_window
