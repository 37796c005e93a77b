# A self-assessment. Home Assistant does not rate custom integrations.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: done
    comment: The icon ships in brand/.
  common-modules: done
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency:
    status: todo
    comment: >-
      The library is bundled, under the MIT license, and is not a published package built by public
      CI. The eight requirements are pinned, but it has not been checked that each is built by
      public CI from a tagged release.
  docs-actions: done
  docs-conditions:
    status: done
    comment: In docs/board.md.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: done
    comment: In docs/board.md.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure: done
  test-before-setup:
    status: exempt
    comment: >-
      On purpose, a sign that is off still loads, since alerts for it must be taken and held.
      Its other entities are unavailable, and settings that cannot work fail the set-up.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: done
    comment: Those that only use the board, such as notify, stay available.
  integration-owner:
    status: todo
    comment: The repository has no public address yet, so there is no code owner.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow: done
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info: done
  discovery:
    status: exempt
    comment: >-
      The controllers announce nothing, and no DHCP host name or MAC prefix of their own is known.
      The config flow has a search step that probes for them.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations:
    status: done
    comment: In docs/limitations.md.
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: An entry is one device.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: todo
    comment: >-
      Every entity is enabled, though the showing sensor changes with each page turn, and few need
      the free space, transfer and temperature offset entities.
  entity-translations: done
  exception-translations:
    status: todo
    comment: >-
      Everyday errors are translated with their cause. Rarer ones have an English cause inside a
      translated sentence; docs/limitations.md lists them.
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: exempt
    comment: An entry is one device.

  # Platinum
  async-dependency: done
  inject-websession:
    status: done
    comment: Controllers do not speak HTTP. Pictures are fetched with Home Assistant's session.
  strict-typing: done
