// Home Assistant's own elements, which it loads only when one of its pages needs them.

import { element, icon, setLabel } from "../dom.js";

/** @import { Fields } from "./types.js" */

/** Loads the pickers and controls, by way of a dashboard card's editor that uses them. */
export async function loadElements() {
  const host = /** @type {any} */ (window);
  if (!host.loadCardHelpers) {
    const resolver = /** @type {any} */ (element("partial-panel-resolver"));
    resolver.hass = { panels: {} };
    const { routes } = resolver._getRoutes([{ component_name: "lovelace", url_path: "any" }]);
    await routes.any.load();
  }
  const helpers = await host.loadCardHelpers();
  helpers.createCardElement({ type: "entities", entities: [] });
  const card = /** @type {any} */ (await customElements.whenDefined("hui-entities-card"));
  await card.getConfigElement();
}

/**
 * Returns one of Home Assistant's elements, which take properties rather than attributes.
 * @param {string} tag
 * @param {Fields} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElement & Fields}
 */
export const haElement = (tag, properties, ...children) =>
  Object.assign(element(tag, {}, ...children), properties);

/**
 * @param {string} label
 * @param {(() => unknown) | string} action What it does, or the path that it leads to.
 * @param {{ look?: "accent" | "filled" | "plain", symbol?: string, danger?: boolean }} options
 */
export function button(label, action, { look = "plain", symbol, danger } = {}) {
  const does = typeof action === "string" ? { href: action } : { onclick: action };
  const properties = { appearance: look, variant: danger ? "danger" : "brand", ...does };
  const start = symbol ? [Object.assign(icon(symbol), { slot: "start" })] : [];
  return haElement("ha-button", properties, ...start, label);
}

/**
 * @param {string} symbol
 * @param {string} label
 * @param {string} href
 */
export function iconLink(symbol, label, href) {
  const link = element("a", { class: "round", href }, icon(symbol));
  setLabel(link, label);
  return link;
}

/**
 * @param {"info" | "warning" | "error" | "success"} alertType
 * @param {(Node | string)[]} children
 */
export const alert = (alertType, ...children) => haElement("ha-alert", { alertType }, ...children);

/**
 * @param {string} title
 * @param {string} explanation
 * @param {(Node | string)[]} children
 */
export function card(title, explanation, ...children) {
  const heading = element("header", {}, element("h2", {}, title));
  if (explanation) heading.append(element("p", { class: "quiet" }, explanation));
  return element("ha-card", {}, element("div", { class: "card" }, heading, ...children));
}
