# No default_config: it searches the local network and calls cloud services.
homeassistant:
  name: LED Sign demo
  country: GB
  unit_system: metric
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

input_boolean:
  smoke_alarm:
    name: Smoke alarm
    icon: mdi:smoke-detector

input_button:
  doorbell:
    name: Doorbell
    icon: mdi:doorbell

automation: !include automations.yaml
