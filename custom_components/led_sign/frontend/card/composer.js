// The box for a new message, with its preview. It is built once, so typing is never disturbed.

import { element, field, icon, setOptions } from "../dom.js";
import { timeSpan } from "../formats.js";
import { Screen } from "../screen.js";
import { explain, optionName, t } from "../strings.js";

/** @import { Film, Sign } from "../types.js" */
/** @import { View } from "./view.js" */

const PRIORITIES = ["low", "normal", "high", "critical"];
const DURATIONS = [10, 30, 60, 300, 900, 3600, 8 * 3600, 86400];

export class Composer {
  #card;
  #message = element("textarea", {
    rows: 1,
    dir: "auto",
    enterkeyhint: "send",
    placeholder: t("card_placeholder"),
    "aria-label": t("card_message"),
    onkeydown: (event) => this.#onKey(event),
  });
  #send = element("button", { class: "send" }, icon("mdi:send"), t("card_send"));
  #presets = element("div", { class: "presets", role: "group", "aria-label": t("card_presets") });
  #colors = element("div", { class: "colors", role: "radiogroup", "aria-label": t("card_color") });
  #effect = element("select");
  #priority = element("select");
  #duration = element("select");
  #preview = element("div", { class: "preview", hidden: "" }, element("span", {}, t("card_preview")));
  #offered = "";
  #problem = "";
  #drawing = false;
  #sending = false;

  screen = new Screen();
  root = element(
    "form",
    { class: "compose", oninput: () => this.#draw(), onsubmit: (event) => this.#submit(event) },
    element("div", { class: "entry" }, this.#message, this.#send),
    this.#presets,
    this.#colors,
    element(
      "div",
      { class: "fields" },
      field(t("card_effect"), this.#effect),
      field(t("card_priority"), this.#priority),
      field(t("card_duration"), this.#duration),
    ),
    this.#preview,
  );

  /** @param {View} card */
  constructor(card) {
    this.#card = card;
    this.#preview.append(this.screen.root);
    this.#send.disabled = true;
  }

  update() {
    const { config, sign, hass } = this.#card;
    this.root.hidden = Boolean(config.hide_compose) || !sign;
    if (!sign) return;
    /** @type {(selector: string, options: string[]) => string[][]} */
    const named = (selector, options) => options.map((o) => [o, optionName(selector, o)]);
    const effects = named("effect", ["auto", ...sign.effects]);
    setOptions(this.#effect, [["", t("card_usual")], ...effects]);
    setOptions(this.#priority, named("priority", PRIORITIES), "normal");
    const spans = [...new Set([...DURATIONS, sign.duration])].filter(Boolean).sort((a, b) => a - b);
    const durations = spans.map((seconds) => [`${seconds}`, timeSpan(hass, seconds)]);
    setOptions(this.#duration, [...durations, ["0", t("card_held")]], `${sign.duration}`);

    const colors = named("color", Object.keys(sign.colors));
    const offered = JSON.stringify([sign, colors, config.presets]);
    if (offered === this.#offered) return;
    this.#offered = offered;
    this.#offerColors(colors, sign);
    this.#offerPresets(config.presets);
    this.screen.setSize(sign);
    this.#draw();
  }

  /**
   * @param {string[][]} colors
   * @param {Sign} sign
   */
  #offerColors(colors, sign) {
    const chosen = [this.#draft().color, sign.color].find((name) => name && name in sign.colors);
    const radios = colors.map(([value, label]) => {
      const attributes = { type: "radio", name: "color", value, title: label };
      const radio = element("input", { ...attributes, "aria-label": label });
      radio.style.setProperty("--led", `rgb(${sign.colors[value].join()})`);
      radio.checked = value === chosen;
      return radio;
    });
    this.#colors.replaceChildren(...radios);
    this.#colors.hidden = radios.length < 2;
  }

  /** @param {string[]} presets */
  #offerPresets(presets) {
    const buttons = presets.map((preset) => {
      const onclick = () => {
        this.#message.value = preset;
        this.#draw();
      };
      return element("button", { type: "button", onclick }, preset);
    });
    this.#presets.replaceChildren(...buttons);
    this.#presets.hidden = !buttons.length;
  }

  /** Returns the fields that decide how the message looks. The sign's options fill the rest. */
  #draft() {
    return {
      message: this.#message.value.trim(),
      color: this.#colors.querySelector("input:checked")?.getAttribute("value") ?? undefined,
      effect: this.#effect.value || undefined,
    };
  }

  /** Keeps one request under way, and follows it with whatever has been typed since. */
  async #draw() {
    const draft = this.#draft();
    this.#send.disabled = !draft.message;
    if (!draft.message) this.#showPreview(null, "");
    if (!draft.message || this.#drawing) return;
    const { hass, config } = this.#card;
    this.#drawing = true;
    let film = null;
    let problem = "";
    try {
      film = await hass.callWS({ type: "led_sign/preview", entity_id: config.entity, ...draft });
    } catch (error) {
      problem = await explain(hass, error);
    } finally {
      this.#drawing = false;
    }
    this.screen.describe(`${t("card_preview")}: ${draft.message}`);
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

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) this.#submit(event);
  }

  /** @param {Event} event */
  async #submit(event) {
    event.preventDefault();
    const draft = this.#draft();
    if (!draft.message || this.#sending) return;
    const terms = { priority: this.#priority.value, duration: Number(this.#duration.value) };
    this.#sending = true;
    this.#send.setAttribute("aria-busy", "true");
    const result = await this.#card.call("led_sign", "show", { ...draft, ...terms }, true);
    this.#sending = false;
    this.#send.removeAttribute("aria-busy");
    if (!result) return;
    const [{ status }] = Object.values(result.response);
    const dark = status === "waiting" && this.#card.board.status === "off";
    this.#card.tell(dark ? t("card_sent_while_off") : t(`card_sent_${status}`), status);
    // A slow sign leaves time to start on the next message, which must not be wiped.
    if (this.#draft().message !== draft.message) return;
    if (this.#send.matches(":focus-visible")) this.#message.focus();
    this.#message.value = "";
    this.#draw();
  }
}
