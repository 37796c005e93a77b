// Builds elements. Strings only ever become text nodes or attribute values.

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export const icon = (name) => element("ha-icon", { icon: name, "aria-hidden": "true" });

export function iconButton(name, label, onclick) {
  const attributes = { type: "button", class: "round", "aria-label": label, title: label };
  return element("button", { ...attributes, onclick }, icon(name));
}

export const field = (label, control) =>
  element("label", { class: "field" }, element("span", {}, label), control);

/** Writes only a change, which keeps a selection and does not disturb a screen reader. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Gives a select these [value, label] pairs. An open list stays open if they are the same. */
export function setOptions(select, pairs, fallback = "") {
  const present = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(present) === JSON.stringify(pairs)) return;
  const chosen = select.value;
  select.replaceChildren(...pairs.map(([value, label]) => new Option(label, value)));
  select.value = pairs.some(([value]) => value === chosen) ? chosen : fallback;
}
