// The words of the check's questions and answers. The server's English stands in for any that is new.

import { optionName, t } from "../../strings.js";

/** @import { Fields } from "../types.js" */

/**
 * @param {string} key
 * @param {string} fallback
 * @param {Record<string, string>} values
 */
const orElse = (key, fallback, values = {}) => (t(key) === key ? fallback : t(key, values));

/**
 * Trials of one kind differ by a number at the end of their name, such as a font's size.
 * @param {Fields} question
 */
export function questionWords({ trial, text }) {
  const [, kind, number = ""] = /^(.*?)(?:_(\d+))?$/.exec(trial) ?? [];
  return orElse(`editor_trial_${kind}`, text, { number });
}

/**
 * @param {Fields} question
 * @param {string} answer
 */
export const answerWords = ({ trial, consent }, answer) =>
  trial === "colors" && !consent
    ? orElse(`editor_answer_colors_${answer}`, optionName("colors", answer))
    : orElse(`editor_answer_${answer}`, answer.replaceAll("_", " "));
