// Power, brightness and the stored program, by way of the sign's own entities.

import { element, field, iconButton, setOptions, setText } from "../dom.js";
import { formatPercent } from "../formats.js";
import { t } from "../strings.js";

/** @import { EntityState } from "../types.js" */
/** @import { View } from "./view.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

export class Controls {
  #card;
  #busy = new Set();
  #percent = element("span", { "aria-hidden": "true" });
  /** @type {HTMLInputElement} */
  #brightness = element("input", {
    type: "range",
    min: 1,
    max: 100,
    "aria-label": t("card_brightness"),
    oninput: () => this.#slide(),
    onchange: () => this.#setBrightness(),
    onblur: () => this.#release(this.#brightness),
  });
  #program = element("select", { onchange: () => this.#setProgram() });
  #brightnessField = field(t("card_brightness"), this.#brightness);
  #programField = field(t("card_program"), this.#program);

  power = iconButton("mdi:power", t("card_power"), () => this.#togglePower());
  root = element("div", { class: "fields controls" }, this.#brightnessField, this.#programField);

  /** @param {View} card */
  constructor(card) {
    this.#card = card;
    this.#brightnessField.firstElementChild?.append(this.#percent);
    this.power.setAttribute("role", "switch");
    this.power.classList.add("power");
  }

  update() {
    const { hass, config } = this.#card;
    const light = this.#card.state("screen");
    const program = this.#card.state("program");
    const power = this.#powerState();
    this.root.hidden = Boolean(config.hide_controls) || !(light || program);
    this.power.hidden = !power;
    this.power.setAttribute("aria-checked", String(power?.state === "on"));
    this.power.disabled = power?.state === "unavailable";

    if (this.#isFree(this.#brightness, this.#brightnessField, light) && light) {
      const { brightness } = light.attributes;
      this.#brightness.valueAsNumber = Math.round(((brightness ?? 0) * 100) / 255);
      setText(this.#percent, brightness ? formatPercent(hass, this.#brightness.valueAsNumber) : "");
    }
    if (this.#isFree(this.#program, this.#programField, program) && program) {
      /** @type {string[]} */
      const options = program.attributes.options ?? [];
      setOptions(this.#program, options.map((o) => [o, hass.formatEntityState(program, o)]));
      if (this.#program.value !== program.state) this.#program.value = program.state;
    }
  }

  /**
   * Returns whether a control may take on the state: not while someone is moving it.
   * @param {Control} control
   * @param {HTMLElement} wrapper
   * @param {EntityState | undefined} state
   */
  #isFree(control, wrapper, state) {
    wrapper.hidden = !state;
    control.disabled = state?.state === "unavailable";
    return !this.#busy.has(control);
  }

  #powerState() {
    return this.#card.state("power") ?? this.#card.state("screen");
  }

  #togglePower() {
    const power = this.#powerState();
    this.#use(power, power?.state === "on" ? "turn_off" : "turn_on");
  }

  #slide() {
    this.#busy.add(this.#brightness);
    setText(this.#percent, formatPercent(this.#card.hass, this.#brightness.valueAsNumber));
  }

  async #setBrightness() {
    const { value } = this.#brightness;
    const light = this.#card.state("screen");
    const done = await this.#use(light, "turn_on", { brightness_pct: value });
    if (value !== this.#brightness.value) return;
    // A controller has fewer levels than the slider, so arrow keys would snap back to the same one.
    if (!done || !this.#brightness.matches(":focus-visible")) this.#release(this.#brightness);
  }

  async #setProgram() {
    this.#busy.add(this.#program);
    const option = this.#program.value;
    await this.#use(this.#card.state("program"), "select_option", { option });
    this.#release(this.#program);
  }

  /** @param {Control} control */
  #release(control) {
    this.#busy.delete(control);
    this.update();
  }

  /**
   * @param {EntityState | undefined} state
   * @param {string} service
   */
  #use(state, service, data = {}) {
    if (!state) return undefined;
    const { entity_id } = state;
    return this.#card.call(entity_id.split(".")[0], service, { entity_id, ...data });
  }
}
