// The colours that a panel has, to point at.

import { element, setLabel } from "../../dom.js";
import { optionName, t } from "../../strings.js";
import { captioned, choices } from "./choices.js";

/** @import { Field, SignDetails } from "../types.js" */

/**
 * @param {SignDetails} sign
 * @param {string} color
 */
export const cssColor = ({ colors }, color) =>
  Object.hasOwn(colors, color) ? `rgb(${colors[color]})` : color;

/** @param {SignDetails} sign */
export const hasColors = ({ colors }) => Object.keys(colors).length > 1;

/**
 * @param {SignDetails} sign
 * @param {(color: string) => void} onChoose
 */
export function swatches(sign, onChoose) {
  const options = Object.keys(sign.colors).map((value) => ({
    value,
    label: optionName("color", value),
  }));
  const { root, buttons, show } = choices(t("editor_field_color"), options, onChoose, "swatches");
  for (const button of buttons) {
    button.style.setProperty("--led", cssColor(sign, button.value));
    button.title = button.textContent ?? "";
    // The words stay selected.
    button.addEventListener("mousedown", (event) => event.preventDefault());
  }
  const mixer = element("input", {
    type: "color",
    onchange: ({ target }) => onChoose(target.value),
  });
  setLabel(mixer, t("editor_other_color"));
  if (sign.shades) root.append(mixer);
  return {
    root,
    /** @param {unknown} color */
    show(color) {
      const mixed = /^#[\da-f]{6}$/i.test(String(color));
      if (mixed) mixer.value = String(color);
      mixer.classList.toggle("chosen", mixed);
      show(color || sign.color);
    },
  };
}

/**
 * @param {SignDetails} sign
 * @returns {Field}
 */
export const colorField = (sign) => ({
  names: ["color"],
  when: () => hasColors(sign),
  build(change) {
    const { root, show } = swatches(sign, (color) => change({ color }));
    return { root: captioned(t("editor_field_color"), root), show: ({ color }) => show(color) };
  },
});
