// Builds elements. Strings only ever become text nodes or attribute values.

/** @typedef {Record<string, string | number | ((event: any) => unknown)>} Attributes */

/**
 * Returns an element. A function among the attributes, such as `onclick`, becomes a listener.
 * @template {string} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {Tag extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Tag] : HTMLElement}
 */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else node.setAttribute(name, String(value));
  }
  node.append(...children);
  return /** @type {any} */ (node);
}

/** @param {string} name */
export const icon = (name) => element("ha-icon", { icon: name, "aria-hidden": "true" });

/**
 * @param {string} name
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 */
export function iconButton(name, label, onclick) {
  const button = element("button", { type: "button", class: "round", onclick }, icon(name));
  setLabel(button, label);
  return button;
}

/**
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 */
export const textButton = (label, onclick) =>
  element("button", { type: "button", class: "plain", onclick }, label);

/**
 * Names a control that has no words of its own, for the pointer and for screen readers.
 * @param {HTMLElement} control
 * @param {string} label
 */
export function setLabel(control, label) {
  control.title = label;
  control.setAttribute("aria-label", label);
}

/**
 * @param {string} label
 * @param {Node} control
 */
export const field = (label, control) =>
  element("label", { class: "field" }, element("span", {}, label), control);

/**
 * Writes only a change, which keeps a selection and does not disturb a screen reader.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Gives a select these [value, label] pairs. An open list stays open if they are the same.
 * @param {HTMLSelectElement} select
 * @param {string[][]} pairs
 */
export function setOptions(select, pairs, fallback = "") {
  const present = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(present) === JSON.stringify(pairs)) return;
  const chosen = select.value;
  select.replaceChildren(...pairs.map(([value, label]) => new Option(label, value)));
  select.value = pairs.some(([value]) => value === chosen) ? chosen : fallback;
}
