// The words of the check's questions and answers. The server's English stands in for any that is new.

import { optionName, t } from "../../strings.js";

/** @import { Fields } from "../types.js" */

/** @type {Record<string, string | undefined>} Trials that ask the same. */
const ALIKE = {
  pure_text: "says",
  timer_3: "says",
  effects_as_in_manual: "slides",
  effects_without_gaps: "slides",
};

/**
 * @param {string} key
 * @param {string} fallback
 * @param {Record<string, string>} values
 */
const orElse = (key, fallback, values = {}) => (t(key) === key ? fallback : t(key, values));

/**
 * The trials of fonts differ only by their size. What the sign should say is in quotes.
 * @param {Fields} question
 */
export function questionWords({ trial, text }) {
  const kind = trial.replace(/^font_\d+$/, "font_size").replace(/^font_\d+x\d+$/, "says");
  const words = /"(.*)"/.exec(text)?.[1] ?? "";
  return orElse(`editor_trial_${ALIKE[kind] ?? kind}`, text, { words });
}

/**
 * @param {Fields} question
 * @param {string} answer
 */
export const answerWords = ({ trial, consent }, answer) =>
  trial === "colors" && !consent
    ? orElse(`editor_answer_colors_${answer}`, optionName("colors", answer))
    : orElse(`editor_answer_${answer}`, answer.replaceAll("_", " "));
