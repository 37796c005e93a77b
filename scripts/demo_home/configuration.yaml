# No default_config: it searches the local network and calls cloud services.
homeassistant:
  name: LED Sign demo
  country: GB
  unit_system: metric
  media_dirs: !include media.yaml
  auth_providers:
    - type: trusted_networks
      trusted_networks: 127.0.0.1
      allow_bypass_login: true

logger:
  default: warning
  logs:
    # These miss FFmpeg or a faster library on most machines. The demo needs neither.
    aiohttp_fast_zlib: error
    haffmpeg: critical
    homeassistant.components.camera.img_util: critical

assist_pipeline:
conversation:
media_source:
recorder:

input_boolean:
  smoke_alarm:
    name: Smoke alarm
    icon: mdi:smoke-detector

input_button:
  doorbell:
    name: Doorbell
    icon: mdi:doorbell

input_number:
  free_spaces:
    name: Free spaces
    icon: mdi:parking
    min: 0
    max: 50
    initial: 42

template:
  - weather:
      - name: Weather
        condition: partlycloudy
        temperature: 17
        humidity: 60

automation: !include automations.yaml
