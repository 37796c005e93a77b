// The brightness of each hour, as bars that are drawn by dragging across them.

import { element } from "../../dom.js";
import { formatPercent, formatTime } from "../../formats.js";
import { t } from "../../strings.js";
import { clamp } from "../model/layouts.js";
import { form, picker, row } from "./form.js";

/** @import { App, Change, Field, Fields } from "../types.js" */

const HOURS = 24;
/** @type {Record<string, number | undefined>} */
const STEPS = {
  ArrowUp: 1,
  ArrowDown: -1,
  PageUp: 4,
  PageDown: -4,
  Home: -Infinity,
  End: Infinity,
};
/** @type {Record<string, number | undefined>} */
const MOVES = { ArrowLeft: -1, ArrowRight: 1 };

/**
 * @param {App} app
 * @param {number} highest
 * @param {Change} change
 */
function build(app, highest, change) {
  /** @type {(number | null)[]} A level of null follows the light sensor. */
  let levels = [];
  let selected = new Date().getHours();
  const timeOf = (/** @type {number} */ hour) =>
    formatTime(app.hass, `${String(hour).padStart(2, "0")}:00`);
  const bars = Array.from({ length: HOURS }, (_, hour) =>
    element("div", {
      role: "slider",
      "aria-label": timeOf(hour),
      "aria-orientation": "vertical",
      "aria-valuemin": 0,
      "aria-valuemax": highest,
    }),
  );
  const chart = element(
    "div",
    { class: "curve", onpointerdown: grab, onpointermove: draw, onkeydown: press },
    ...bars,
  );
  const axis = element(
    "div",
    { class: "axis quiet", "aria-hidden": "true" },
    ...[0, 6, 12, 18].map((h) => element("span", {}, timeOf(h))),
  );
  const heading = element("h3");
  const detail = form(
    [
      row(
        picker(
          app,
          "level",
          { number: { min: 0, max: highest } },
          { when: ({ sensor }) => !sensor },
        ),
        picker(app, "sensor", { boolean: {} }),
      ),
    ],
    ({ level, sensor }) =>
      set(selected, selected, sensor ? null : clamp(Math.round(level ?? highest), 0, highest)),
  );

  /**
   * @param {number} from
   * @param {number} to
   * @param {number | null} level
   */
  function set(from, to, level) {
    selected = to;
    change(
      { levels: [...levels].fill(level, Math.min(from, to), Math.max(from, to) + 1) },
      "levels",
    );
    show({ levels });
  }

  /** @param {PointerEvent} event */
  function pointed({ clientX, clientY }) {
    const { left, bottom, width, height } = chart.getBoundingClientRect();
    const hour = clamp(Math.floor((HOURS * (clientX - left)) / width), 0, HOURS - 1);
    return { hour, level: clamp(Math.round((highest * (bottom - clientY)) / height), 0, highest) };
  }

  /** @param {PointerEvent} event */
  function grab(event) {
    if (event.button) return;
    chart.setPointerCapture(event.pointerId);
    selected = pointed(event).hour;
    draw(event);
  }

  /** @param {PointerEvent} event */
  function draw(event) {
    if (!chart.hasPointerCapture(event.pointerId)) return;
    const { hour, level } = pointed(event);
    // A quick stroke skips hours, but leaves the one that it comes from.
    set(selected + Math.sign(hour - selected), hour, level);
  }

  /** @param {KeyboardEvent} event */
  function press(event) {
    const [step, move] = [STEPS[event.key], MOVES[event.key]];
    if (!step && !move) return;
    event.preventDefault();
    const hour = clamp(selected + (move ?? 0), 0, HOURS - 1);
    set(hour, hour, step ? clamp((levels[hour] ?? highest) + step, 0, highest) : levels[hour]);
    bars[hour].focus();
  }

  /** @param {Fields} values */
  function show(values) {
    levels = values.levels;
    for (const [hour, bar] of bars.entries()) {
      const level = levels[hour];
      const percent = (100 * (level ?? highest)) / highest;
      bar.style.setProperty("--level", `${percent}%`);
      bar.classList.toggle("sensor", level === null);
      bar.tabIndex = hour === selected ? 0 : -1;
      bar.ariaValueNow = String(level ?? highest);
      bar.ariaValueText =
        level === null ? t("editor_field_sensor") : formatPercent(app.hass, percent);
    }
    heading.textContent = `${timeOf(selected)} – ${timeOf((selected + 1) % HOURS)}`;
    detail.show({ level: levels[selected] ?? highest, sensor: levels[selected] === null }, {});
  }

  return {
    root: element("div", { class: "stack tight" }, chart, axis, heading, detail.root),
    show,
  };
}

/**
 * @param {App} app
 * @param {number} highest The controller's brightest level.
 * @returns {Field}
 */
export const curveField = (app, highest) => ({
  names: ["levels"],
  build: (change) => build(app, highest, change),
});
