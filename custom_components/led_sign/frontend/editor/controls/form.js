// Forms of Home Assistant's own selectors, with each mistake beside its field.

import { element, setText } from "../../dom.js";
import { optionName, t } from "../../strings.js";
import { haElement } from "../home-assistant.js";
import { errorsUnder } from "../model/design.js";
import { isTemplate } from "../model/items.js";

/** @import { App, Change, Control, Errors, Field, Fields } from "../types.js" */

/**
 * @typedef {object} Options
 * @property {string} [label] Unless it is the one that the name has.
 * @property {string} [helper]
 * @property {unknown} [placeholder]
 * @property {boolean} [required] It cannot be cleared.
 * @property {(values: Fields) => unknown} [read]
 * @property {(value: any, values: Fields) => Fields} [write]
 * @property {(values: Fields) => Fields} [context]
 * @property {(values: Fields) => unknown} [when]
 */

/**
 * Returns the mistakes in these fields, or in parts of them.
 * @param {Errors} errors
 * @param {string[]} names
 */
export const reasonsFor = (errors, names) =>
  Object.keys(errors)
    .filter((path) => names.some((name) => path === name || path.startsWith(`${name}.`)))
    .map((path) => errors[path].replace(/^./, (first) => first.toUpperCase()));

/**
 * Returns a field that is one selector.
 * @param {App} app
 * @param {string} name
 * @param {Fields} selector
 * @param {Options} options
 * @returns {Field}
 */
export function picker(app, name, selector, options = {}) {
  const { label = t(`editor_field_${name}`), helper, placeholder, required = false } = options;
  const { read = (values) => values[name], write = (value) => ({ [name]: value }) } = options;

  /** @param {Change} change */
  function build(change) {
    const properties = { hass: app.hass, name, label, helper, placeholder, required, selector };
    const root = haElement("ha-selector", properties);
    /** @type {Fields | undefined} */
    let shown;
    root.dataset.field = name;
    root.addEventListener("value-changed", (event) => {
      event.stopPropagation();
      change(write(/** @type {CustomEvent} */ (event).detail.value, shown ?? {}), name);
    });
    /** @param {Fields} values */
    function show(values) {
      // A template that was written elsewhere would be lost in an icon picker.
      if (!shown && isTemplate(read(values))) root.selector = { template: {} };
      shown = values;
      Object.assign(root, { value: read(values), context: options.context?.(values) });
    }
    return { root, show };
  }

  return { names: [name], when: options.when, build };
}

/**
 * @param {number} min
 * @param {number} max
 * @param {string} [unit]
 */
export const wholeNumber = (min, max, unit) => ({
  number: { min, max, mode: "box", unit_of_measurement: unit },
});

export const ANY_NUMBER = { number: { mode: "box", step: "any" } };

/**
 * @param {string[]} values
 * @param {string | ((value: string) => string)} names Or the selector that has their translations.
 */
export function dropdown(values, names) {
  const nameOf = typeof names === "string" ? optionName.bind(null, names) : names;
  const options = values.map((value) => ({ value, label: nameOf(value) }));
  return { select: { mode: "dropdown", options } };
}

/**
 * @param {Field[]} fields
 * @param {Change} change
 * @returns {Control}
 */
export function form(fields, change, layout = "stack") {
  const rows = fields.map((field) => {
    const control = field.build(change);
    const mistake = element("p", { class: "mistake", role: "alert" });
    return { field, control, mistake, root: element("div", {}, control.root, mistake) };
  });
  return {
    root: element("div", { class: layout }, ...rows.map(({ root }) => root)),
    show(values, errors) {
      for (const { field, control, mistake, root } of rows) {
        const reasons = GROUPS.has(field) ? [] : reasonsFor(errors, field.names);
        root.hidden = Boolean(field.when && !field.when(values) && !reasons.length);
        control.show(values, errors);
        setText(mistake, reasons.join(" "));
      }
    },
  };
}

// Their members show the mistakes.
/** @type {WeakSet<Field>} */
const GROUPS = new WeakSet();

/**
 * @param {Field[]} fields
 * @param {Field["build"]} build
 * @returns {Field}
 */
function group(fields, build) {
  const field = {
    names: fields.flatMap(({ names }) => names),
    when: (/** @type {Fields} */ values) => fields.some(({ when }) => !when || when(values)),
    build,
  };
  GROUPS.add(field);
  return field;
}

/**
 * Puts fields side by side, as far as they fit.
 * @param {Field[]} fields
 */
export const row = (...fields) => group(fields, (change) => form(fields, change, "row"));

/**
 * Folds rarer fields away. It opens when one of them has a mistake.
 * @param {string} header
 * @param {Field[]} fields
 * @param {(values: Fields) => unknown} startsOpen
 */
export function section(header, fields, startsOpen = () => false) {
  const field = group(fields, (change) => {
    const inner = form(fields, change);
    const root = haElement("ha-expansion-panel", { header, outlined: true }, inner.root);
    let first = true;
    return {
      root,
      show(values, errors) {
        if ((first && startsOpen(values)) || reasonsFor(errors, field.names).length) {
          root.expanded = true;
        }
        first = false;
        inner.show(values, errors);
      },
    };
  });
  return field;
}

/**
 * Edits fields that are kept under one name, as those of a schedule are.
 * @param {string} name
 * @param {Field} field
 * @returns {Field}
 */
export function nested(name, field) {
  const names = field.names.map((inner) => `${name}.${inner}`);
  return group([{ ...field, names }], (change) => {
    /** @type {Fields} */
    let present = {};
    const inner = form([field], (patch, step) =>
      change({ [name]: { ...present, ...patch } }, step),
    );
    return {
      root: inner.root,
      show(values, errors) {
        present = values[name] ?? {};
        inner.show(present, errorsUnder(errors, `${name}.`));
      },
    };
  });
}
