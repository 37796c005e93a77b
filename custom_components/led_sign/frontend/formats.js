// Numbers and times, written as the user's profile asks.

/** @import { Hass } from "./types.js" */

// Each of the profile's formats, as a language that writes that way.
/** @type {Record<string, string>} */
const NUMBER_LANGUAGES = {
  comma_decimal: "en-US",
  decimal_comma: "de",
  quote_decimal: "de-CH",
  space_comma: "fr",
  none: "en-US",
};
/** @type {Record<string, string>} */
const DATE_LANGUAGES = { DMY: "en-GB", MDY: "en-US", YMD: "sv" };
/** @type {Record<string, "h12" | "h23">} */
const HOUR_CYCLES = { 12: "h12", 24: "h23" };
/** @type {[string, number][]} */
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];

/**
 * The digits follow the profile's number format, and a unit's name its language.
 * @param {Hass} hass
 * @param {number} number
 * @param {Intl.NumberFormatOptions} options
 */
export function formatNumber({ locale }, number, options = {}) {
  const { language, number_format: format } = locale;
  const writer = format === "system" ? undefined : (NUMBER_LANGUAGES[format] ?? language);
  const settings = { useGrouping: format !== "none", ...options };
  const marks = new Intl.NumberFormat(writer).formatToParts(12345.6);
  /** @param {Intl.NumberFormatPart} part */
  const written = (part) =>
    (["group", "decimal"].includes(part.type) && marks.find((m) => m.type === part.type)) || part;
  const parts = new Intl.NumberFormat(language, settings).formatToParts(number);
  return parts.map((part) => written(part).value).join("");
}

/**
 * @param {Hass} hass
 * @param {number} percent From 0 to 100.
 */
export const formatPercent = (hass, percent) =>
  formatNumber(hass, percent / 100, { style: "percent" });

/**
 * Spells seconds in the largest unit that `suits` their amount, such as "5 min".
 * @param {Hass} hass
 * @param {number} seconds
 * @param {(amount: number) => boolean} suits
 */
export function timeSpan(hass, seconds, suits = Number.isInteger) {
  const [unit, size] = UNITS.find(([, size]) => suits(seconds / size)) ?? ["second", 1];
  return formatNumber(hass, Math.round(seconds / size), { style: "unit", unit });
}

/**
 * Returns the zone in which the user reads times: the home's, or the browser's.
 * @param {Hass} hass
 */
export const timeZone = ({ locale, config }) =>
  locale.time_zone === "server" ? config.time_zone : undefined;

/**
 * Writes a moment, or a time of day such as "17:00", which belongs to no zone.
 * @param {Hass} hass
 * @param {Date | string} time
 */
export function formatTime(hass, time) {
  const { language, time_format: format } = hass.locale;
  const system = new Intl.DateTimeFormat(undefined, { hour: "numeric" }).resolvedOptions();
  const plain = typeof time === "string";
  return new Intl.DateTimeFormat(language, {
    timeStyle: "short",
    hourCycle: format === "system" ? system.hourCycle : HOUR_CYCLES[format],
    timeZone: plain ? "UTC" : timeZone(hass),
  }).format(plain ? new Date(`2000-01-01T${time}Z`) : time);
}

/**
 * @param {Hass} hass
 * @param {Date} moment
 */
export function formatDate(hass, moment) {
  const { language, date_format: format } = hass.locale;
  const writer = format === "system" ? undefined : (DATE_LANGUAGES[format] ?? language);
  return new Intl.DateTimeFormat(writer, { timeZone: timeZone(hass) }).format(moment);
}

/**
 * @param {Hass} hass
 * @param {Date} moment
 */
export const formatDateTime = (hass, moment) =>
  `${formatDate(hass, moment)} ${formatTime(hass, moment)}`;

/**
 * @param {Hass} hass
 * @param {number} day Monday is 0.
 * @param {"narrow" | "short" | "long"} weekday
 */
export const formatWeekday = ({ locale }, day, weekday = "short") =>
  new Intl.DateTimeFormat(locale.language, { weekday }).format(new Date(2024, 0, 1 + day));

/**
 * @param {Hass} hass
 * @param {string[]} items
 */
export const formatList = ({ locale }, items) => new Intl.ListFormat(locale.language).format(items);
