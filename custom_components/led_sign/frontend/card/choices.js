// How a message looks, and how long it stays.

import { element, field, setLabel, setOptions } from "../dom.js";
import { formatTime, timeSpan } from "../formats.js";
import { optionName, t } from "../strings.js";
import { IconChoice } from "./icons.js";

/** @import { Draft, Sign } from "../types.js" */
/** @import { View } from "./view.js" */
/** @typedef {Omit<Draft, "message">} Chosen */

const PRIORITIES = ["low", "normal", "high", "critical"];
const DURATIONS = [10, 30, 60, 300, 900, 1800, 3600, 8 * 3600, 86400];
// A list and not a time input, which would follow the browser's format and not the profile's.
const TIMES = Array.from({ length: 24 * 4 }, (_, quarter) =>
  new Date(quarter * 15 * 60_000).toISOString().slice(11, 16),
);
const MARGIN_MS = 3000;
const UNTIL = "until";
const SAME_END = "same";

/**
 * @param {string} selector
 * @param {string[]} options
 */
const named = (selector, options) => options.map((name) => [name, optionName(selector, name)]);

export class Choices {
  #card;
  #onChange;
  #colors = element("div", {
    class: "colors",
    role: "radiogroup",
    "aria-label": t("card_color"),
    onchange: () => this.#changed("color"),
  });
  #icon;
  #effect = element("select", { onchange: () => this.#changed("effect") });
  #priority = element("select", { onchange: () => this.#changed("priority") });
  #onEnd = () => this.#changed("duration", "until");
  #duration = element("select", { class: "duration", onchange: this.#onEnd });
  #time = element("select", { class: "time", onchange: this.#onEnd });
  #timeField = field(t("card_end_time"), this.#time);
  #offered = "";
  /** The moment at which a message that is being edited ends. */
  #end = "";

  root = element("div", { class: "choices" });

  /**
   * @param {View} card
   * @param {(changes: Chosen) => void} onChange Gets what the user changed.
   */
  constructor(card, onChange) {
    this.#card = card;
    this.#onChange = onChange;
    this.#icon = new IconChoice(card, () => this.#changed("icon"));
    this.root.append(
      element("div", { class: "look" }, this.#colors, this.#icon.toggle),
      this.#icon.root,
      element(
        "div",
        { class: "fields" },
        field(t("card_effect"), this.#effect),
        field(t("card_priority"), this.#priority),
        field(t("card_duration"), this.#duration),
        this.#timeField,
      ),
    );
  }

  /**
   * Offers what a sign can do. Returns whether that has changed, which needs a new `fill`.
   * @param {Sign} sign
   */
  offer(sign) {
    const { hass } = this.#card;
    const offered = JSON.stringify([sign, hass.locale]);
    if (offered === this.#offered) return false;
    this.#offered = offered;
    setOptions(this.#effect, [["", t("card_usual")], ...named("effect", ["auto", ...sign.effects])]);
    setOptions(this.#priority, named("priority", PRIORITIES));
    const radios = named("color", Object.keys(sign.colors)).map(([value, label]) => {
      const radio = element("input", { type: "radio", name: "color", value });
      setLabel(radio, label);
      radio.style.setProperty("--led", `rgb(${sign.colors[value].join()})`);
      return radio;
    });
    this.#colors.replaceChildren(...radios);
    this.#colors.hidden = radios.length < 2;
    return true;
  }

  /** @returns {Chosen} */
  read() {
    const choice = this.#duration.value;
    // A message that ended while it was being edited starts again, for the usual time.
    const end = Date.parse(this.#end) > Date.now() + MARGIN_MS ? this.#end : undefined;
    const until = { [UNTIL]: this.#time.value, [SAME_END]: end }[choice];
    return {
      icon: this.#icon.value || undefined,
      color: [...this.#colors.querySelectorAll("input")].find((radio) => radio.checked)?.value,
      effect: this.#effect.value || undefined,
      priority: this.#priority.value,
      duration: [UNTIL, SAME_END].includes(choice) ? undefined : Number(choice),
      until,
    };
  }

  /**
   * Sets every control. The sign's options stand in for what is missing or not on offer.
   * @param {Chosen} chosen
   * @param {boolean} keepsColor A colour that is not on offer leaves none chosen.
   */
  fill({ icon, color = "", effect = "", priority = "", duration, until }, keepsColor = false) {
    const { hass, sign } = this.#card;
    if (!sign) return;
    this.#icon.value = icon ?? "";
    const lit = color in sign.colors || keepsColor ? color : sign.color;
    for (const radio of this.#colors.querySelectorAll("input")) radio.checked = radio.value === lit;
    this.#effect.value = ["auto", ...sign.effects].includes(effect) ? effect : "";
    this.#priority.value = PRIORITIES.includes(priority) ? priority : "normal";

    const time = until && /^\d\d:\d\d$/.test(until) ? until : undefined;
    this.#end = time ? "" : (until ?? "");
    const seconds = duration ?? sign.duration;
    const spans = [...new Set([...DURATIONS, sign.duration, seconds])].filter(Boolean);
    setOptions(this.#duration, [
      ...(this.#end ? [[SAME_END, t("card_same_end")]] : []),
      ...spans.sort((a, b) => a - b).map((span) => [`${span}`, timeSpan(hass, span)]),
      [UNTIL, t("card_until_time")],
      ["0", t("card_until_removed")],
    ]);
    this.#duration.value = until ? (time ? UNTIL : SAME_END) : `${seconds}`;
    const times = [...new Set([...TIMES, time ?? "17:00"])].sort();
    setOptions(this.#time, times.map((each) => [each, formatTime(hass, each)]));
    this.#time.value = time ?? "17:00";
    this.#timeField.hidden = !time;
  }

  /** @param {(keyof Chosen)[]} names */
  #changed(...names) {
    this.#timeField.hidden = this.#duration.value !== UNTIL;
    const chosen = this.read();
    this.#onChange(Object.fromEntries(names.map((name) => [name, chosen[name]])));
  }
}
