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
    status: done
    comment: >-
      The library is bundled, under the MIT licence. The only requirements are four openly licensed
      font packages, pinned and read as data; how their authors build them has not been audited.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: There are no custom conditions.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: There are no custom triggers. The one event is in docs/board.md.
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
      The cards announce nothing, and no DHCP host name or MAC prefix of their own is known.
      The config flow has a search step that probes for them.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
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
    status: exempt
    comment: No entity is noisy or costs traffic of its own.
  entity-translations: done
  exception-translations:
    status: done
    comment: The sentence is translated. The cause inside it comes from the library, in English.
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
    comment: Cards do not speak HTTP. Pictures are fetched with Home Assistant's session.
  strict-typing: done
