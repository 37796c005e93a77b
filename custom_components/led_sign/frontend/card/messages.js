// The live messages, each with a button that dismisses it.

import { element, iconButton, setLabel, setText } from "../dom.js";
import { timeSpan } from "../formats.js";
import { optionName, t } from "../strings.js";

/** @import { Message } from "../types.js" */
/** @import { View } from "./view.js" */
/** @typedef {Record<"item" | "words" | "facts" | "button", HTMLElement>} Row */

export class Messages {
  #card;
  /** @type {Map<string, Row>} */
  #rows = new Map();
  #list = element("ul", { "aria-label": t("card_messages") });
  #all = element(
    "button",
    { type: "button", class: "plain", onclick: () => this.#dismiss({}) },
    t("card_dismiss_all"),
  );
  #countdown = 0;

  root = element("section", { class: "messages", hidden: "" }, this.#list, this.#all);

  /** @param {View} card */
  constructor(card) {
    this.#card = card;
  }

  disconnect() {
    clearTimeout(this.#countdown);
  }

  /** Rows stay in place from one update to the next, and so does the keyboard's focus. */
  update() {
    const messages = this.#card.config.hide_messages ? [] : this.#card.board.messages;
    const hadFocus = this.root.matches(":focus-within");
    for (const [key, row] of this.#rows) {
      if (messages.some((message) => message.key === key)) continue;
      row.item.remove();
      this.#rows.delete(key);
    }
    messages.forEach((message, place) => {
      const row = this.#rows.get(message.key) ?? this.#newRow(message.key);
      this.#rows.set(message.key, row);
      this.#fill(row, message);
      const there = this.#list.children[place] ?? null;
      if (there !== row.item) this.#list.insertBefore(row.item, there);
    });
    this.root.hidden = !messages.length;
    this.#all.hidden = messages.length < 2;
    // Not to the next row's button, where a second Enter would dismiss an alert.
    if (hadFocus && (this.root.hidden || !this.root.matches(":focus-within"))) {
      this.#card.focusScreen();
    }
    this.disconnect();
    if (this.root.isConnected && messages.some(({ expires }) => expires)) {
      this.#countdown = setTimeout(() => this.update(), 1000);
    }
  }

  /** @param {string} key */
  #newRow(key) {
    const words = element("div", { class: "words", dir: "auto" });
    const facts = element("div", { class: "facts" });
    const button = iconButton("mdi:close", "", () => this.#dismiss({ key }));
    const item = element("li", {}, element("div", { class: "grow" }, words, facts), button);
    return { item, words, facts, button };
  }

  /**
   * @param {Row} row
   * @param {Message} message
   */
  #fill({ item, words, facts, button }, { message, priority, status, expires }) {
    const text = message || t("card_picture");
    Object.assign(item.dataset, { priority, status });
    setText(words, text);
    words.title = text;
    const rank = priority === "normal" ? [] : [optionName("priority", priority)];
    setText(facts, [t(`card_delivery_${status}`), ...rank, this.#timeLeft(expires)].join(" · "));
    setLabel(button, t("card_dismiss", { text }));
  }

  /** @param {string | null} expires */
  #timeLeft(expires) {
    if (!expires) return t("card_held");
    const seconds = Math.max(0, (Date.parse(expires) - Date.now()) / 1000);
    const time = timeSpan(this.#card.hass, seconds, (amount) => amount >= 1.5);
    return t("card_left", { time });
  }

  /** @param {object} data */
  #dismiss(data) {
    this.#card.call("led_sign", "dismiss", data);
  }
}
