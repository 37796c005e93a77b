// The days and hours at which a page or a program is shown.

import { formatDate, formatTime, formatWeekday } from "../../formats.js";
import { t } from "../../strings.js";
import { captioned, choices } from "./choices.js";
import { nested, picker, row } from "./form.js";

/** @import { Hass } from "../../types.js" */
/** @import { App, Field, Fields } from "../types.js" */

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
export const TIME = { time: { no_second: true } };

/**
 * Returns the days' numbers, from the first of the user's week. Monday is 0.
 * @param {Hass} hass
 */
function week({ locale }) {
  const chosen = DAYS.indexOf(locale.first_weekday.slice(0, 3));
  const usual = /** @type {any} */ (new Intl.Locale(locale.language)).getWeekInfo?.().firstDay ?? 1;
  return DAYS.map((_, day) => (day + (chosen < 0 ? usual - 1 : chosen)) % DAYS.length);
}

/**
 * @param {Hass} hass
 * @returns {Field}
 */
const weekdaysField = (hass) => ({
  names: ["weekdays"],
  build(change) {
    let days = DAYS;
    const options = week(hass).map((day) => ({
      value: DAYS[day],
      label: formatWeekday(hass, day),
    }));
    const { root, show } = choices(
      t("editor_field_weekdays"),
      options,
      (day) => {
        const weekdays = DAYS.filter((other) => days.includes(other) !== (other === day));
        if (weekdays.length)
          change({ weekdays: weekdays.length < DAYS.length ? weekdays : undefined });
      },
      "chips days",
    );
    return {
      root: captioned(t("editor_field_weekdays"), root),
      show: ({ weekdays }) => show(...(days = weekdays ?? DAYS)),
    };
  },
});

/** @param {App} app */
export const scheduleFields = (app) =>
  [
    weekdaysField(app.hass),
    row(picker(app, "start_time", TIME), picker(app, "end_time", TIME)),
    row(picker(app, "start_date", { date: {} }), picker(app, "end_date", { date: {} })),
  ].map((field) => nested("schedule", field));

/**
 * @param {Hass} hass
 * @param {string[]} weekdays
 */
function describeDays(hass, weekdays) {
  const days = DAYS.flatMap((day, number) => (weekdays.includes(day) ? number : []));
  if (days.length === DAYS.length) return "";
  const names = days.map((day) => formatWeekday(hass, day));
  const inARow = days.length > 2 && days[days.length - 1] - days[0] === days.length - 1;
  return inARow ? `${names[0]}–${names.at(-1)}` : names.join(", ");
}

/**
 * @param {string | undefined} start
 * @param {string | undefined} end
 * @param {(value: string) => string} write
 */
function describeSpan(start, end, write) {
  if (start && end) return `${write(start)} – ${write(end)}`;
  if (start) return t("editor_from", { start: write(start) });
  return end ? t("editor_until", { end: write(end) }) : "";
}

/**
 * Returns a schedule in a few words for each of its parts.
 * @param {Hass} hass
 * @param {Fields} schedule
 */
export function describeSchedule(hass, schedule = {}) {
  // A date belongs to no zone.
  const here = { ...hass, locale: { ...hass.locale, time_zone: "local" } };
  return [
    describeDays(hass, schedule.weekdays ?? []),
    describeSpan(schedule.start_time, schedule.end_time, (time) => formatTime(hass, time)),
    describeSpan(schedule.start_date, schedule.end_date, (day) =>
      formatDate(here, new Date(`${day}T12:00`)),
    ),
  ].filter(Boolean);
}
