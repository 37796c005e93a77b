// A row of buttons, of which some are pressed.

import { element, icon } from "../../dom.js";

/**
 * @typedef {object} Choice
 * @property {string} value
 * @property {string} label
 * @property {string | Node} [symbol] An icon's name, or a drawing.
 */

/**
 * @param {string} label
 * @param {Choice[]} options
 * @param {(value: string) => void} onChoose
 */
export function choices(label, options, onChoose, look = "chips") {
  const buttons = options.map(({ value, label, symbol = "" }) => {
    const attributes = { type: "button", value, onclick: () => onChoose(value) };
    const start = symbol && typeof symbol === "string" ? icon(symbol) : symbol;
    return element("button", attributes, start, element("span", {}, label));
  });
  return {
    root: element("div", { class: look, role: "group", "aria-label": label }, ...buttons),
    buttons,
    /** @param {unknown[]} pressed */
    show(...pressed) {
      for (const button of buttons) button.ariaPressed = String(pressed.includes(button.value));
    },
  };
}

/**
 * Puts a caption over a control that has none of its own.
 * @param {string} caption
 * @param {(Node | string)[]} children
 */
export const captioned = (caption, ...children) =>
  element("div", { class: "captioned" }, element("span", {}, caption), ...children);
