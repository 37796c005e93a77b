// Colours that depend on an entity's value.

import { element, iconButton } from "../../dom.js";
import { t } from "../../strings.js";
import { button } from "../home-assistant.js";
import { withoutBlanks } from "../model/items.js";
import { captioned } from "./choices.js";
import { hasColors } from "./colors.js";
import { ANY_NUMBER, dropdown, form, picker } from "./form.js";

/** @import { App, Change, Control, Field, Fields, SignDetails } from "../types.js" */

/**
 * @param {App} app
 * @param {SignDetails} sign
 * @param {Change} change
 */
function build(app, sign, change) {
  /** @type {Fields[]} */
  let rules = [];
  /** @type {Control[]} */
  let rows = [];
  const list = element("div", { class: "stack tight" });
  const added = () => change({ thresholds: [...rules, { below: 1, color: "red" }] });
  const add = button(t("editor_add_threshold"), added, { symbol: "mdi:plus" });
  const fields = [
    picker(app, "above", ANY_NUMBER),
    picker(app, "below", ANY_NUMBER),
    picker(app, "color", dropdown(Object.keys(sign.colors), "color"), { required: true }),
  ];

  /** @param {number} index */
  function ruleRow(index) {
    /** @type {Change} */
    const changeRule = (patch, group) => {
      const rule = withoutBlanks({ ...rules[index], ...patch });
      change({ thresholds: rules.with(index, rule) }, `${group} ${index}`);
    };
    const { root, show } = form(fields, changeRule, "rule");
    const remove = () => {
      change({ thresholds: rules.toSpliced(index, 1) });
      add.focus();
    };
    root.append(iconButton("mdi:close", t("editor_remove_threshold"), remove));
    return { root, show };
  }

  return {
    root: captioned(t("editor_field_thresholds"), list, element("div", {}, add)),
    /** @param {Fields} item */
    show(item) {
      rules = [item.thresholds ?? []].flat();
      if (rules.length !== rows.length) {
        rows = rules.map((_, index) => ruleRow(index));
        list.replaceChildren(...rows.map(({ root }) => root));
      }
      rows.forEach((row, index) => row.show(rules[index], {}));
    },
  };
}

/**
 * @param {App} app
 * @param {SignDetails} sign
 * @returns {Field}
 */
export const thresholdsField = (app, sign) => ({
  names: ["thresholds"],
  when: () => hasColors(sign),
  build: (change) => build(app, sign, change),
});
