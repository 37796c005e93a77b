// The sorts of thing that a region shows.

import { readColors } from "./colored-text.js";

/** @import { Hass } from "../../types.js" */
/** @import { Fields } from "../types.js" */
/** @typedef {"text" | "entity" | "picture" | "clock" | "countdown" | "reading" | "variable"} Sort */

// What an item keeps when it becomes another sort.
const LOOK = ["color", "effect", "speed", "align", "valign", "size", "font", "stay"];

/** The icon of each sort. */
export const SORTS = {
  text: "mdi:format-text",
  entity: "mdi:shape-outline",
  picture: "mdi:image-outline",
  clock: "mdi:clock-outline",
  countdown: "mdi:timer-sand",
  reading: "mdi:thermometer",
  variable: "mdi:variable",
};

/** @param {unknown} value */
export const isTemplate = (value) => typeof value === "string" && /\{[{%]/.test(value);

/** @param {unknown} value */
export const isBlank = (value) =>
  value === undefined ||
  value === null ||
  value === "" ||
  (typeof value === "object" && !Object.keys(value).length);

/**
 * @param {Fields} fields
 * @returns {Fields}
 */
export const withoutBlanks = (fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value)));

/**
 * An item that is still empty has its sort's field, with "" in it.
 * @param {Fields} item
 * @returns {Sort}
 */
export function sortOf(item) {
  const has = (/** @type {string} */ name) => item[name] !== undefined;
  if (has("entity")) return "entity";
  if (has("countdown") || has("count_up")) return "countdown";
  if (has("reading")) return "reading";
  if (has("variable")) return "variable";
  if (item.clock) return "clock";
  return has("image") && !["message", "title", "icon"].some(has) ? "picture" : "text";
}

export const nextNewYear = () => `${new Date().getFullYear() + 1}-01-01 00:00:00`;

/**
 * @param {Sort} sort
 * @param {Fields} former
 * @returns {Fields}
 */
export function newItem(sort, former = {}) {
  const start = {
    text: { message: "" },
    entity: { entity: "" },
    picture: { image: "" },
    clock: { clock: "time" },
    countdown: { countdown: nextNewYear() },
    reading: { reading: "celsius" },
    variable: { variable: 1 },
  }[sort];
  return { ...withoutBlanks(Object.fromEntries(LOOK.map((n) => [n, former[n]]))), ...start };
}

/**
 * Returns the field that must still be filled in, if any.
 * @param {Fields} item
 */
export function missingField(item) {
  const needed = {
    text: ["message", "title", "icon", "image", "bar", "chart"],
    entity: ["entity"],
    picture: ["image"],
    clock: ["clock"],
    countdown: ["countdown", "count_up"],
    reading: ["reading"],
    variable: ["variable"],
  }[sortOf(item)];
  return needed.every((name) => isBlank(item[name])) ? needed[0] : undefined;
}

/**
 * Lets the preview show the layout before every region has its content.
 * @param {Fields} item
 */
export const orStandIn = (item) =>
  missingField(item) ? { icon: SORTS[sortOf(item)], color: item.color } : item;

/**
 * Returns a few words that tell an item from others, or "".
 * @param {Hass} hass
 * @param {Fields} item
 */
export function wordsOf(hass, { message = "", markup, title = "", entity }) {
  const [line] = readColors(String(message), markup).text.trim().split("\n");
  const name = entity && (hass.states[entity]?.attributes.friendly_name ?? entity);
  return String(name || [line, title].find((words) => words && !isTemplate(words)) || "").slice(
    0,
    40,
  );
}
