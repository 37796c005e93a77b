// The daily power times and the brightness curve, which the controller follows by itself.

import { element } from "../../dom.js";
import { explain, t } from "../../strings.js";
import { curveField } from "../controls/curve.js";
import { form, picker, row } from "../controls/form.js";
import { TIME } from "../controls/schedule.js";
import { undoTools } from "../controls/undo.js";
import { alert, button, card } from "../home-assistant.js";
import { following, whileShown } from "../lifetime.js";
import { History, same } from "../model/history.js";
import { tab } from "./tabs.js";

/** @import { Session } from "../model/session.js" */
/** @import { App, Change, Errors, Fields, View } from "../types.js" */

/** @param {App} app */
function powerFields(app) {
  const when = (/** @type {Fields} */ { timed }) => timed;
  return [
    picker(app, "timed", { boolean: {} }),
    row(picker(app, "on", TIME, { when }), picker(app, "off", TIME, { when })),
  ];
}

/**
 * @param {Fields} values
 * @returns {Errors}
 */
function mistakes({ timed, on, off }) {
  if (!timed) return {};
  if (!on || !off) return { [on ? "off" : "on"]: t("editor_missing") };
  return on.slice(0, 5) === off.slice(0, 5) ? { off: t("editor_same_minute") } : {};
}

/** @param {Fields} values */
const timesOf = ({ timed, on, off }) => (timed ? { on, off } : {});

/**
 * @param {Session} session
 * @param {History<Fields>} history
 * @param {Fields} present What the controller has, and what it would not tell.
 */
function editor(session, history, present) {
  const { app, sign } = session;
  /** @type {Change} */
  const change = (patch, group) => history.change({ ...history.value, ...patch }, group);
  const unknown = (/** @type {string} */ name) =>
    present.unknown.includes(name) ? alert("info", t("editor_schedule_unknown")) : "";
  const power = form(powerFields(app), change);
  const curve = form([curveField(app, sign.max_brightness)], change);

  /**
   * @param {string} service
   * @param {Fields} data
   */
  const perform = (service, data) =>
    app.hass.callWS({
      type: "call_service",
      domain: "led_sign",
      service,
      service_data: { entity_id: sign.entity_id, ...data },
    });

  async function save() {
    const { value, saved } = history;
    if (!same(timesOf(value), timesOf(saved))) await perform("set_power_schedule", timesOf(value));
    if (!same(value.levels, saved.levels)) {
      const levels = value.levels.map((/** @type {number | null} */ level) => level ?? "auto");
      await perform("set_brightness_schedule", { levels });
    }
    history.reset(value);
    app.toast(t("editor_schedules_saved"));
  }

  function update() {
    const errors = mistakes(history.value);
    power.show(history.value, errors);
    curve.show(history.value, errors);
    saver.disabled = !history.dirty || Object.keys(errors).length > 0;
  }

  const saver = button(t("editor_save"), () => app.attempt(save), {
    look: "accent",
    symbol: "mdi:content-save",
  });
  const has = (/** @type {string} */ feature) => sign.features.includes(feature);
  const root = element(
    "div",
    { class: "stack" },
    has("power_schedule")
      ? card(t("editor_power"), t("editor_power_text"), unknown("power"), power.root)
      : card(t("editor_power"), t("editor_no_power_times")),
    has("brightness_schedule")
      ? card(t("editor_curve"), t("editor_curve_text"), unknown("levels"), curve.root)
      : card(t("editor_curve"), t("editor_no_curve")),
    element("div", { class: "actions" }, saver),
  );
  return whileShown(root, following(history, update));
}

/**
 * @param {Session} session
 * @returns {View}
 */
export function schedulesTab(session) {
  const history = new History(/** @type {Fields} */ ({}));
  const root = element("div", { class: "view slim stack" });

  async function load() {
    root.replaceChildren(element("progress", { "aria-label": t("editor_checking") }));
    try {
      const present = await session.ask("schedules");
      const levels = present.levels ?? Array(24).fill(session.sign.max_brightness);
      history.reset({
        on: "07:00:00",
        off: "22:00:00",
        ...present.power,
        timed: Boolean(present.power),
        levels,
      });
      root.replaceChildren(editor(session, history, present));
    } catch (error) {
      const again = element("div", {}, button(t("editor_retry"), load));
      root.replaceChildren(alert("error", await explain(session.app.hass, error)), again);
    }
  }

  load();
  return { ...tab(session, "schedules", root, undoTools(history)), unsaved: () => history.dirty };
}
