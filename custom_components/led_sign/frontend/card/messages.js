// The live messages, each with buttons that edit and dismiss it.

import { element, iconButton, setLabel, setText, textButton } from "../dom.js";
import { formatDateTime, formatTime, timeSpan } from "../formats.js";
import { optionName, t } from "../strings.js";

/** @import { Message } from "../types.js" */
/** @import { View } from "./view.js" */

const HOUR = 3600;
const DAY = 24 * HOUR;

/** @param {Message} message */
const isCritical = ({ priority }) => priority === "critical";

class Row {
  #card;
  #message;
  #words = element("div", { class: "words", dir: "auto" });
  #facts = element("div", { class: "facts" });
  #edit = iconButton("mdi:pencil", "", () => this.#card.edit(this.#message));
  #close = iconButton("mdi:close", "", () => this.#onClose());
  /** @type {HTMLElement | undefined} */
  #question;

  root = element(
    "li",
    {},
    element("div", { class: "grow" }, this.#words, this.#facts),
    this.#edit,
    this.#close,
  );

  /**
   * @param {View} card
   * @param {Message} message
   */
  constructor(card, message) {
    this.#card = card;
    this.#message = message;
  }

  /** @param {Message} message */
  fill(message) {
    this.#message = message;
    const { priority, status } = message;
    const text = message.message || t("card_picture");
    Object.assign(this.root.dataset, { priority, status });
    setText(this.#words, text);
    this.#words.title = text;
    const rank = priority === "normal" ? [] : [optionName("priority", priority)];
    setText(this.#facts, [t(`card_delivery_${status}`), ...rank, this.#end()].join(" · "));
    setLabel(this.#edit, t("card_edit", { text }));
    setLabel(this.#close, t("card_dismiss", { text }));
    this.#edit.hidden = !message.draft || !this.#card.composes;
    this.#close.hidden = !this.#card.lists;
  }

  #end() {
    const { hass } = this.#card;
    if (!this.#message.expires) return t("card_held");
    const end = new Date(this.#message.expires);
    const seconds = Math.max(0, (end.getTime() - Date.now()) / 1000);
    if (seconds > HOUR) {
      return t("card_until", { time: (seconds < DAY ? formatTime : formatDateTime)(hass, end) });
    }
    return t("card_left", { time: timeSpan(hass, seconds, (amount) => amount >= 1.5) });
  }

  #onClose() {
    if (!isCritical(this.#message)) {
      this.#dismiss();
      return;
    }
    this.#question?.remove();
    const keep = textButton(t("card_confirm_keep"), () => {
      this.#close.focus();
      this.#question?.remove();
    });
    const confirm = textButton(t("card_confirm_dismiss"), () => this.#dismiss());
    confirm.classList.add("danger");
    this.#question = element(
      "div",
      { class: "question", role: "alertdialog", "aria-label": t("card_confirm") },
      element("span", {}, t("card_confirm")),
      element("div", {}, confirm, keep),
    );
    this.root.append(this.#question);
    keep.focus();
  }

  async #dismiss() {
    await this.#card.call("led_sign", "dismiss", { key: this.#message.key });
    // An automation may have put the alert straight back.
    this.#question?.remove();
  }
}

export class Messages {
  #card;
  /** @type {Map<string, Row>} */
  #rows = new Map();
  #list = element("ul", { "aria-label": t("card_messages") });
  #all = textButton(t("card_dismiss_all"), () => this.#dismissAll());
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
      row.root.remove();
      this.#rows.delete(key);
    }
    messages.forEach((message, place) => {
      const row = this.#rows.get(message.key) ?? new Row(this.#card, message);
      this.#rows.set(message.key, row);
      row.fill(message);
      const there = this.#list.children[place] ?? null;
      if (there !== row.root) this.#list.insertBefore(row.root, there);
    });
    this.root.hidden = !messages.length;
    this.#all.hidden = messages.length < 2 || messages.every(isCritical) || !this.#card.lists;
    // Not to the next row's button, where a second Enter would dismiss an alert.
    if (hadFocus && (this.root.hidden || !this.root.matches(":focus-within"))) {
      this.#card.focusScreen();
    }
    this.disconnect();
    if (this.root.isConnected && messages.some(({ expires }) => expires)) {
      this.#countdown = setTimeout(() => this.update(), 1000);
    }
  }

  async #dismissAll() {
    const { messages } = this.#card.board;
    // The one on the sign goes last, so that no other appears for a moment.
    const others = messages
      .filter((message) => !isCritical(message))
      .sort((a, b) => Number(a.status === "shown") - Number(b.status === "shown"));
    const calls = others.map(({ key }) => this.#card.call("led_sign", "dismiss", { key }));
    const done = (await Promise.all(calls)).every(Boolean);
    if (done && others.length < messages.length) this.#card.tell(t("card_critical_stays"));
  }
}
