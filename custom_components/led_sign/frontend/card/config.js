// The card's configuration, and its visual editor.

import { t } from "../strings.js";

/** @import { Hass } from "../types.js" */
/**
 * @typedef {object} Config
 * @property {string} entity
 * @property {unknown} [name]
 * @property {string[]} presets
 * @property {unknown} [hide_header]
 * @property {unknown} [hide_messages]
 * @property {unknown} [hide_compose]
 * @property {unknown} [hide_controls]
 */

const SWITCHES = ["hide_header", "hide_messages", "hide_compose", "hide_controls"];
const EXPLAINED = ["name", "presets"];

/**
 * @param {Hass} hass
 * @param {string} entityId
 */
export const isOfSign = (hass, entityId) => hass.entities[entityId]?.platform === "led_sign";

/** @param {Hass} hass */
export function stubConfig(hass) {
  const signs = Object.keys(hass.entities).filter(
    (entityId) => entityId.startsWith("notify.") && isOfSign(hass, entityId),
  );
  return { entity: signs[0] ?? "" };
}

/**
 * Returns the configuration as the card uses it. YAML may give one preset, or numbers.
 * @param {Record<string, unknown>} config
 * @returns {Config}
 */
export function readConfig(config) {
  const entity = typeof config.entity === "string" ? config.entity : "";
  const presets = [config.presets ?? []].flat().map((preset) => String(preset ?? "").trim());
  return { ...config, entity, presets: presets.filter(Boolean) };
}

export const FORM = {
  schema: [
    {
      name: "entity",
      required: true,
      selector: { entity: { filter: { integration: "led_sign", domain: "notify" } } },
    },
    { name: "name", selector: { text: {} } },
    { name: "presets", selector: { text: { multiple: true } } },
    ...SWITCHES.map((name) => ({ name, selector: { boolean: {} } })),
  ],
  /** @param {{ name: string }} option */
  computeLabel: ({ name }) => t(`card_option_${name}`),
  /** @param {{ name: string }} option */
  computeHelper: ({ name }) => (EXPLAINED.includes(name) ? t(`card_option_${name}_help`) : ""),
};
