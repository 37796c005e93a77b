// The text box, in which words are coloured by selecting them.

import { element } from "../../dom.js";
import { t } from "../../strings.js";
import { edited, painted, readColors, runsOf, writeColors } from "../model/colored-text.js";
import { cssColor, hasColors, swatches } from "./colors.js";

/** @import { Change, Fields, Field, SignDetails } from "../types.js" */

/**
 * @param {SignDetails} sign
 * @param {string} label
 * @param {Change} change
 */
function build(sign, label, change) {
  let colored = readColors("", false);
  /** @type {Fields} */
  let item = {};
  const box = element("textarea", { rows: 1, dir: "auto", "aria-label": label });
  // A text area has one colour, so a copy of its text underlines the words from behind.
  const marks = element("div", { class: "marks", dir: "auto", "aria-hidden": "true" });
  const colors = swatches(sign, paint);

  /** @returns {[number, number] | undefined} The selection, unless it means the whole text. */
  function selectedWords() {
    const { selectionStart: start, selectionEnd: end } = box;
    return start < end && end - start < box.value.length && !colored.verbatim
      ? [start, end]
      : undefined;
  }

  /** @param {string} color */
  function paint(color) {
    const words = selectedWords();
    if (words) change(writeColors(painted(colored, ...words, color)));
    else change({ ...writeColors(painted(colored, 0, Infinity, "")), color });
  }

  function showColor() {
    const words = selectedWords();
    colors.show((words && colored.colors[words[0]]) || item.color);
  }

  box.addEventListener("input", () => {
    change(writeColors(edited(colored, box.value, box.selectionEnd)), "message");
  });
  for (const type of ["select", "keyup", "pointerup"]) box.addEventListener(type, showColor);

  const area = element("div", { class: "area" }, marks, box);
  const field = element("label", { class: "words" }, element("span", {}, label), area);
  const root = element("div", { class: "captioned" }, field);
  if (hasColors(sign))
    root.append(colors.root, element("p", { class: "hint" }, t("editor_color_hint")));

  /** @param {Fields} values */
  function show(values) {
    item = values;
    colored = readColors(String(item.message ?? "").replace(/\r\n?/g, "\n"), item.markup);
    if (box.value !== colored.text) box.value = colored.text;
    const runs = runsOf(colored).map(({ words, color }) => {
      const run = element(color ? "mark" : "span", {}, words);
      run.style.setProperty("--led", cssColor(sign, color));
      return run;
    });
    marks.replaceChildren(...runs, " ");
    showColor();
  }

  return { root, show };
}

/**
 * @param {SignDetails} sign
 * @returns {Field}
 */
export const wordsField = (sign) => ({
  names: ["message", "color", "markup"],
  build: (change) => build(sign, t("editor_field_message"), change),
});
