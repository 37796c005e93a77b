// The starting points for a new page or program.

import { element } from "../../dom.js";
import { formatNumber, formatWeekday } from "../../formats.js";
import { t } from "../../strings.js";
import { toData, toDesign, wholeBox, withEachItem } from "../model/design.js";
import { nextNewYear, orStandIn } from "../model/items.js";
import { withLayout } from "../model/layouts.js";
import { thumbnail } from "../preview.js";

/** @import { Session } from "../model/session.js" */
/** @import { Design, Fields, Kind } from "../types.js" */

/**
 * @typedef {object} Start
 * @property {Fields} item
 * @property {Fields} [sample] What the gallery shows in place of a value that it does not have.
 * @property {string} [layout]
 * @property {Kind} [only]
 */

/**
 * @param {Session} session
 * @returns {Record<string, Start>}
 */
function starts({ app: { hass }, sign }) {
  const colored = (/** @type {string} */ color) => (color in sign.colors ? { color } : {});
  const day = (/** @type {number} */ number) => formatWeekday(hass, number);
  const degrees = `${formatNumber(hass, 21.5)} °C`;
  /**
   * @param {string[] | undefined} domains
   * @param {string} icon
   * @param {string} message
   * @param {Fields} item
   * @returns {Start}
   */
  const live = (domains, icon, message, item) => ({
    item: { entity: "", domains, ...item },
    sample: { icon, message, color: item.color },
    only: "page",
  });
  const free = t("editor_sample_free");
  const hours = `${day(0)}-${day(4)} 9-18\n${day(5)} 10-14`;
  return {
    text: { item: { message: t("editor_sample_text"), ...colored("yellow") } },
    entity: live(undefined, "mdi:thermometer", degrees, colored("cyan")),
    weather: live(["weather"], "mdi:weather-partly-cloudy", degrees, colored("yellow")),
    now_playing: live(["media_player"], "mdi:music", t("editor_sample_song"), colored("purple")),
    next_event: live(["calendar"], "mdi:calendar", t("editor_sample_event"), colored("white")),
    countdown: {
      item: { countdown: nextNewYear(), ...colored("yellow") },
      sample: { message: "12d 06h", ...colored("yellow") },
    },
    free_spaces: live(
      ["sensor", "number", "input_number", "counter"],
      "mdi:arrow-right",
      `${free} 42`,
      {
        message: free,
        icon: "mdi:arrow-right",
        ...("green" in sign.colors && { color: "green", thresholds: [{ below: 1, color: "red" }] }),
      },
    ),
    opening_hours: { item: { message: hours, ...colored("green") } },
    logo_text: {
      item: { message: t("editor_sample_shop"), ...colored("yellow") },
      layout: "picture_text",
    },
    clock: { item: { clock: "time", ...colored("green") } },
    reading: { item: { reading: "celsius" }, sample: { message: degrees }, only: "program" },
  };
}

/**
 * @param {Session} session
 * @param {Kind} kind
 * @param {(design: Design, name: string) => void} onChoose
 */
export function gallery(session, kind, onChoose) {
  const { sign } = session;
  const offered = Object.entries(starts(session)).filter(([, { only = kind }]) => only === kind);
  const tiles = offered.map(([key, { item, sample, layout }]) => {
    const name = t(`editor_start_${key}`);
    const whole = {
      settings: { name: undefined },
      regions: [{ box: wholeBox(sign), items: [item] }],
    };
    const design = layout ? withLayout(whole, layout, sign) : whole;
    const shown = withEachItem(sample ? toDesign(sample, sign) : design, orStandIn);
    const data = { ...toData(shown, sign), name: kind === "program" ? name : undefined };
    const attributes = { type: "button", class: "cover", onclick: () => onChoose(design, name) };
    const heading = element("h2", {}, element("button", attributes, name));
    const words = element(
      "header",
      {},
      heading,
      element("p", { class: "quiet" }, t(`editor_about_${key}`)),
    );
    const content = element("div", { class: "card" }, thumbnail(session, { kind, data }), words);
    return element("ha-card", { class: "tile" }, content);
  });
  return element(
    "div",
    { class: "view stack" },
    element("p", { class: "lead" }, t(`editor_gallery_${kind}`)),
    element("div", { class: "gallery" }, ...tiles),
  );
}
