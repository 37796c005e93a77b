// The line that the sign shows between messages, by way of its text entity.

import { element, field, textButton } from "../dom.js";
import { t } from "../strings.js";

/** @import { View } from "./view.js" */

export class StandingLine {
  #card;
  #typing = false;
  #text = element("input", {
    type: "text",
    dir: "auto",
    maxlength: 255,
    enterkeyhint: "done",
    placeholder: t("card_standing_placeholder"),
    oninput: () => this.#onInput(),
  });
  #set = element("button", { class: "plain" }, t("card_standing_set"));
  #remove = textButton(t("card_standing_remove"), () => this.#save(""));

  root = element(
    "form",
    { class: "standing", onsubmit: (event) => this.#submit(event) },
    field(t("card_standing"), this.#text),
    this.#set,
    this.#remove,
  );

  /** @param {View} card */
  constructor(card) {
    this.#card = card;
  }

  update() {
    const state = this.#card.state("text")?.state;
    const known = state !== undefined && state !== "unavailable";
    this.root.hidden = !known || !this.#card.composes;
    if (known && !this.#typing && this.#text.value !== state) this.#text.value = state;
    this.#set.hidden = !this.#typing;
    this.#remove.hidden = this.#typing || !state;
  }

  #onInput() {
    this.#typing = this.#text.value !== this.#card.state("text")?.state;
    this.update();
  }

  /** @param {Event} event */
  #submit(event) {
    event.preventDefault();
    this.#save(this.#text.value.trim());
  }

  /** @param {string} value */
  async #save(value) {
    const [typed, entity_id] = [this.#text.value, this.#card.state("text")?.entity_id];
    if (!(await this.#card.call("text", "set_value", { entity_id, value }))) return;
    this.#card.tell(t(value ? "card_standing_done" : "card_standing_removed"), "shown");
    this.#typing = this.#text.value !== typed;
    this.update();
  }
}
