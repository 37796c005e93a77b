// Messages that are one tap away: favourites, the card's presets, and recent ones.

import { element, icon, iconButton } from "../dom.js";
import { formatTime, timeSpan } from "../formats.js";
import { t } from "../strings.js";

/** @import { Draft } from "../types.js" */
/** @import { View } from "./view.js" */

/** @type {[RegExp, number][]} */
const SPOKEN_SPANS = [
  [/(\d{1,3})\s*(?:min(?:s|ut\w+)?\b|分钟)/i, 60],
  [/(\d{1,2})\s*(?:(?:hours?|stunden?|horas?|heures?)\b|个?小时)/i, 3600],
];

/**
 * @param {Draft} one
 * @param {Draft} other
 */
const isSame = (one, other) => one.message === other.message && one.icon === other.icon;

/**
 * Returns the seconds that "Back in 5 minutes" speaks of, or 0.
 * @param {string} words
 */
const spanIn = (words) =>
  SPOKEN_SPANS.reduce((sum, [pattern, unit]) => sum + Number(pattern.exec(words)?.[1] ?? 0) * unit, 0);

export class QuickMessages {
  #card;
  #use;
  #offered = "";
  #rows = element("div", { class: "saved-rows" });

  buttons = element("div", { class: "presets", role: "group", "aria-label": t("card_presets") });
  list = element("details", {}, element("summary", {}, t("card_saved")), this.#rows);

  /**
   * @param {View} card
   * @param {(draft: Draft, isPreset: boolean) => void} use Fills in the message box.
   */
  constructor(card, use) {
    this.#card = card;
    this.#use = use;
  }

  update() {
    const { config, lists, hass } = this.#card;
    const offered = JSON.stringify([config.presets, lists, hass.locale]);
    if (!lists || offered === this.#offered) return;
    this.#offered = offered;
    const { favorites } = lists;
    const presets = config.presets.filter((words) => !favorites.some((f) => f.message === words));
    this.buttons.replaceChildren(
      ...favorites.map((draft) => this.#chip(draft, false)),
      ...presets.map((message) => this.#chip({ message, duration: spanIn(message) }, true)),
    );
    this.buttons.hidden = !this.buttons.children.length;

    const recent = lists.recent.filter((draft) => !favorites.some((f) => isSame(f, draft)));
    const hadFocus = this.#rows.matches(":focus-within");
    this.#rows.replaceChildren(
      ...recent.map((draft) => this.#row(draft, false)),
      ...favorites.map((draft) => this.#row(draft, true)),
    );
    this.list.hidden = !this.#rows.children.length;
    if (hadFocus) this.list.querySelector("summary")?.focus();
  }

  /**
   * @param {Draft} draft
   * @param {boolean} isPreset
   */
  #chip(draft, isPreset) {
    const onclick = () => this.#use(draft, isPreset);
    return element("button", { type: "button", class: "chip", onclick }, ...this.#face(draft));
  }

  /**
   * @param {Draft} draft
   * @param {boolean} isFavorite
   */
  #row(draft, isFavorite) {
    const text = draft.message || (draft.icon ?? "");
    const use = element(
      "button",
      { type: "button", class: "grow", onclick: () => this.#use(draft, false) },
      ...this.#face(draft),
      element("span", { class: "facts" }, this.#end(draft)),
    );
    const star = isFavorite
      ? element("span", { class: "round starred", title: t("card_favorite") }, icon("mdi:star"))
      : iconButton("mdi:star-outline", t("card_save_named", { text }), () =>
          this.#card.ask("favorites/save", draft),
        );
    const forget = iconButton("mdi:delete-outline", t("card_forget", { text }), () =>
      this.#card.ask("favorites/forget", draft),
    );
    return element("div", { class: "saved" }, use, star, forget);
  }

  /** @param {Draft} draft */
  #face({ message, icon: name, color }) {
    const words = element("span", { class: "words", dir: "auto" }, message);
    const rgb = this.#card.sign?.colors[color ?? ""];
    const mark = name ? icon(name) : element("span", { class: "dot" });
    if (rgb) mark.style.setProperty("--led", `rgb(${rgb.join()})`);
    return name || rgb ? [mark, words] : [words];
  }

  /** @param {Draft} draft */
  #end({ duration, until }) {
    const { hass } = this.#card;
    if (until) return /^\d\d:\d\d$/.test(until) ? t("card_until", { time: formatTime(hass, until) }) : "";
    if (duration === undefined) return "";
    return duration ? timeSpan(hass, duration) : t("card_held");
  }
}
