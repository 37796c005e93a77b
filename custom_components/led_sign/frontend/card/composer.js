// The box for a message, with its preview. It is built once, so typing is never disturbed.

import { element, icon, setText, textButton } from "../dom.js";
import { Screen } from "../screen.js";
import { explain, t } from "../strings.js";
import { Choices } from "./choices.js";
import { Memory } from "./memory.js";
import { QuickMessages } from "./quick.js";

/** @import { Draft, Film, Message } from "../types.js" */
/** @import { View } from "./view.js" */

export class Composer {
  #card;
  #memory;
  #choices;
  #quick;
  #message = element("textarea", {
    rows: 1,
    dir: "auto",
    enterkeyhint: "send",
    placeholder: t("card_placeholder"),
    "aria-label": t("card_message"),
    oninput: () => this.#draw(),
    onkeydown: (event) => this.#onKey(event),
  });
  #send = element("button", { class: "send", disabled: "" }, icon("mdi:send"), t("card_send"));
  #edited = element("span", { class: "grow words" });
  #editing = element(
    "div",
    { class: "editing", hidden: "" },
    this.#edited,
    textButton(t("card_cancel"), () => this.#reset()),
  );
  /** @type {HTMLInputElement} */
  #replace = element("input", {
    type: "checkbox",
    onchange: () => this.#memory.write({ replace: this.#replace.checked }),
  });
  #replaced = element("span", { class: "words" });
  #replacing = element("label", { class: "replace", hidden: "" }, this.#replace, this.#replaced);
  #preview = element("div", { class: "preview", hidden: "" });
  /** @type {Message | undefined} */
  #editedMessage;
  #filled = false;
  #problem = "";
  #drawing = false;
  #sending = false;

  screen = new Screen();
  root = element("form", { class: "compose", onsubmit: (event) => this.#submit(event) });

  /** @param {View} card */
  constructor(card) {
    this.#card = card;
    this.#memory = new Memory(card);
    this.#choices = new Choices(card, (changes) => this.#onChoice(changes));
    this.#quick = new QuickMessages(card, (draft, isPreset) => this.#use(draft, isPreset));
    const save = textButton(t("card_save"), () => this.#saveFavorite());
    const heading = element("div", {}, element("span", {}, t("card_preview")), save);
    this.#preview.append(heading, this.screen.root);
    this.root.append(
      this.#editing,
      element("div", { class: "entry" }, this.#message, this.#send),
      this.#replacing,
      this.#quick.buttons,
      this.#choices.root,
      this.#preview,
      this.#quick.list,
    );
  }

  update() {
    const { sign, composes } = this.#card;
    this.root.hidden = !composes;
    if (!sign) return;
    const chosen = this.#filled ? this.#choices.read() : this.#memory.read().choices;
    if (this.#choices.offer(sign)) {
      this.#choices.fill(chosen ?? {});
      this.#filled = true;
      this.screen.setSize(sign);
      this.#draw();
    }
    this.#quick.update();
    this.#offerToReplace();
  }

  /** @param {Message} message */
  edit(message) {
    if (!message.draft) return;
    this.#editedMessage = message;
    setText(this.#edited, t("card_editing", { text: message.message }));
    this.#editing.hidden = false;
    const end = message.expires ? { until: message.expires } : { duration: 0 };
    this.#choices.fill({ ...message.draft, ...end }, true);
    this.#message.value = message.draft.message;
    this.#message.focus();
    this.#draw();
  }

  /** Returns the user's last message, if the next may take its place. */
  #lastMessage() {
    const { lastKey } = this.#memory.read();
    const last = this.#card.board.messages.find(({ key }) => key === lastKey);
    return this.#editedMessage || last?.priority === "critical" ? undefined : last;
  }

  #offerToReplace() {
    const last = this.#hasContent() ? this.#lastMessage() : undefined;
    this.#replacing.hidden = !last;
    this.#replace.checked = this.#memory.read().replace ?? true;
    if (last) setText(this.#replaced, t("card_replace", { text: last.message || t("card_picture") }));
  }

  /** @param {Partial<Draft>} changes */
  #onChoice(changes) {
    // How one live message looks is no choice for the next ones.
    if (!this.#editedMessage) {
      this.#memory.write({ choices: { ...this.#memory.read().choices, ...changes } });
    }
    this.#draw();
  }

  /**
   * A preset has no style of its own, but stays for as long as its words promise.
   * @param {Draft} draft
   * @param {boolean} isPreset
   */
  #use(draft, isPreset) {
    const chosen = this.#editedMessage ? this.#choices.read() : this.#memory.read().choices;
    const seconds = chosen?.until ? 0 : (chosen?.duration ?? this.#card.sign?.duration);
    const tooShort = seconds && seconds < (draft.duration ?? 0);
    const styled = tooShort ? { ...chosen, duration: draft.duration } : chosen;
    this.#choices.fill(isPreset ? (styled ?? {}) : draft);
    this.#message.value = draft.message;
    this.#draw();
  }

  #reset() {
    this.#editedMessage = undefined;
    this.#editing.hidden = true;
    this.#message.value = "";
    this.#choices.fill(this.#memory.read().choices ?? {});
    this.#draw();
  }

  /** @returns {Draft} */
  #draft() {
    return { message: this.#message.value.trim(), ...this.#choices.read() };
  }

  #hasContent() {
    return Boolean(this.#message.value.trim());
  }

  /** Keeps one request under way, and follows it with whatever has been typed since. */
  async #draw() {
    this.#send.disabled = !this.#hasContent();
    this.#offerToReplace();
    if (this.#send.disabled) this.#showPreview(null, "");
    if (this.#send.disabled || this.#drawing) return;
    const { hass, config } = this.#card;
    const draft = this.#draft();
    const request = { ...draft, until: undefined, edits: this.#editedMessage?.key };
    this.#drawing = true;
    let film = null;
    let problem = "";
    try {
      film = await hass.callWS({ type: "led_sign/preview", entity_id: config.entity, ...request });
    } catch (error) {
      problem = await explain(hass, error);
    } finally {
      this.#drawing = false;
    }
    this.screen.describe(t("card_preview_of", { text: draft.message }));
    this.#showPreview(film, problem);
    if (JSON.stringify(draft) !== JSON.stringify(this.#draft())) this.#draw();
  }

  /**
   * @param {Film | null} film
   * @param {string} problem
   */
  #showPreview(film, problem) {
    this.#preview.hidden = !film;
    if (problem !== this.#problem) this.#card.warn(problem);
    this.#problem = problem;
    this.screen.show(film);
  }

  async #saveFavorite() {
    const draft = this.#draft();
    // The end of the message that is being edited will have passed by the next time.
    if (draft.until === this.#editedMessage?.expires) draft.until = undefined;
    if (await this.#card.ask("favorites/save", draft)) this.#card.tell(t("card_save_done"), "shown");
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) this.#submit(event);
    if (event.key === "Escape" && this.#editedMessage) this.#reset();
  }

  /** @param {Event} event */
  async #submit(event) {
    event.preventDefault();
    if (!this.#hasContent() || this.#sending) return;
    const [draft, edits] = [this.#draft(), this.#editedMessage?.key];
    const replaces = this.#replace.checked ? this.#lastMessage()?.key : undefined;
    this.#sending = true;
    this.#send.setAttribute("aria-busy", "true");
    const answer = await this.#card.ask("send", { ...draft, edits, replaces });
    this.#sending = false;
    this.#send.removeAttribute("aria-busy");
    if (!answer) return;
    const { key, status, warnings } = answer.result;
    if (!edits || edits === this.#memory.read().lastKey) this.#memory.write({ lastKey: key });
    const dark = status === "waiting" && this.#card.board.status === "off";
    this.#card.tell(t(dark ? "card_sent_while_off" : `card_sent_${status}`), status);
    this.#card.warn(warnings.join(" "));
    // A slow sign leaves time to start on the next message, which must not be wiped.
    if (this.#draft().message !== draft.message) {
      this.#editedMessage = undefined;
      this.#editing.hidden = true;
      this.#offerToReplace();
      return;
    }
    if (this.#send.matches(":focus-visible")) this.#message.focus();
    this.#reset();
  }
}
