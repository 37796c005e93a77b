// The card's configuration, and its visual editor.

import { STRINGS } from "../strings.js";

const SWITCHES = ["hide_header", "hide_messages", "hide_compose", "hide_controls"];

export const isOfSign = (hass, entityId) => hass.entities[entityId]?.platform === "led_sign";

export function stubConfig(hass) {
  const signs = Object.keys(hass.entities).filter(
    (entityId) => entityId.startsWith("notify.") && isOfSign(hass, entityId),
  );
  return { entity: signs[0] ?? "" };
}

/** Returns the configuration as the card uses it. YAML may give one preset, or numbers. */
export function readConfig(config) {
  if (typeof config.entity !== "string" || !config.entity) throw new Error(STRINGS.noEntity);
  const presets = [config.presets ?? []].flat().map((preset) => String(preset ?? "").trim());
  return { ...config, presets: presets.filter(Boolean) };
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
  computeLabel: ({ name }) => STRINGS.editor[name],
  computeHelper: ({ name }) => STRINGS.editorHelp[name],
};
