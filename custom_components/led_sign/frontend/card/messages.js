// The live messages, each with a button that dismisses it.

import { element, iconButton, setText } from "../dom.js";
import { STRINGS, optionName, timeSpan } from "../strings.js";

export class Messages {
  #card;
  #rows = new Map();
  #list = element("ul", { "aria-label": STRINGS.messages });
  #all = element(
    "button",
    { type: "button", class: "plain", onclick: () => this.#dismiss({}) },
    STRINGS.dismissAll,
  );
  #countdown;

  root = element("section", { class: "messages", hidden: "" }, this.#list, this.#all);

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
      if (!this.#rows.has(message.key)) this.#rows.set(message.key, this.#newRow(message.key));
      const row = this.#rows.get(message.key);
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

  #newRow(key) {
    const words = element("div", { class: "words", dir: "auto" });
    const facts = element("div", { class: "facts" });
    const button = iconButton("mdi:close", "", () => this.#dismiss({ key }));
    const item = element("li", {}, element("div", { class: "grow" }, words, facts), button);
    return { item, words, facts, button };
  }

  #fill({ item, words, facts, button }, { message, priority, status, expires }) {
    const text = message || STRINGS.picture;
    Object.assign(item.dataset, { priority, status });
    setText(words, text);
    words.title = text;
    const rank = priority === "normal" ? [] : [optionName(this.#card.hass, "priority", priority)];
    setText(facts, [STRINGS.delivery[status], ...rank, this.#timeLeft(expires)].join(" · "));
    button.title = STRINGS.dismiss(text);
    button.setAttribute("aria-label", button.title);
  }

  #timeLeft(expires) {
    if (!expires) return STRINGS.held;
    const seconds = Math.max(0, (Date.parse(expires) - Date.now()) / 1000);
    return STRINGS.left(timeSpan(this.#card.hass, seconds, (amount) => amount >= 1.5));
  }

  #dismiss(data) {
    this.#card.call("led_sign", "dismiss", data);
  }
}
