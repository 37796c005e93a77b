// What the card shows, in one language.

import { element, setText } from "../dom.js";
import { Screen } from "../screen.js";
import { explain, t } from "../strings.js";
import { Composer } from "./composer.js";
import { Controls } from "./controls.js";
import { Messages } from "./messages.js";

/** @import { Board, Hass, Parts, Sign } from "../types.js" */
/** @import { Config } from "./config.js" */

const NOTICE_MS = 8000;
const CAPTIONED = ["program", "off", "offline", "unavailable"];

export class View {
  /** @type {Sign | undefined} */
  sign;
  /** @type {Board} */
  board = { status: "connecting", text: "", messages: [] };

  #refusal = "";
  #noticeTimer = 0;
  #screen = new Screen();
  #messages = new Messages(this);
  #composer = new Composer(this);
  #controls = new Controls(this);
  #name = element("h2");
  #status = element("div", { class: "status" });
  #header = element(
    "header",
    {},
    element("div", { class: "grow" }, this.#name, this.#status),
    this.#controls.power,
  );
  #notice = element("p", { class: "notice", role: "status" });
  #error = element("p", { class: "notice error", role: "alert" });

  root = element(
    "div",
    { class: "content" },
    this.#header,
    this.#screen.root,
    this.#composer.root,
    this.#notice,
    this.#error,
    this.#messages.root,
    this.#controls.root,
  );

  /**
   * @param {Hass} hass
   * @param {Config} config
   */
  constructor(hass, config) {
    this.hass = hass;
    this.config = config;
    this.#screen.root.tabIndex = -1;
  }

  connect() {
    this.#screen.connect();
    this.#composer.screen.connect();
    this.update();
  }

  disconnect() {
    this.#screen.disconnect();
    this.#composer.screen.disconnect();
    this.#messages.disconnect();
  }

  /** @param {Parts} parts */
  receive(parts, refusal = "") {
    this.#refusal = refusal;
    if ("sign" in parts) this.sign = parts.sign;
    if (parts.sign) this.#screen.setSize(parts.sign);
    if (parts.board) this.board = parts.board;
    if (parts.film !== undefined) this.#screen.show(parts.film);
    this.update();
  }

  /**
   * Says why there is no sign to show.
   * @param {string} refusal
   */
  refuse(refusal) {
    const board = { status: "unavailable", text: "", messages: [] };
    this.receive({ sign: undefined, board, film: null }, refusal);
  }

  update() {
    const { status, text } = this.board;
    const device = this.hass.devices[this.hass.entities[this.config.entity]?.device_id ?? ""];
    const name = this.config.name || device?.name_by_user || device?.name || t("card_name");
    this.#header.hidden = Boolean(this.config.hide_header);
    setText(this.#name, String(name));
    setText(this.#status, t(`card_status_${status}`));
    this.#status.dataset.status = status;
    const caption = this.#refusal || (CAPTIONED.includes(status) ? t(`card_caption_${status}`) : "");
    const shown = caption || text || t(`card_status_${status}`);
    this.#screen.describe(t("card_screen", { text: shown }), caption);
    this.#messages.update();
    this.#composer.update();
    this.updateControls();
  }

  updateControls() {
    this.#controls.update();
  }

  /**
   * Calls an action on the sign. Returns its result, or nothing after showing its error.
   * @param {string} domain
   * @param {string} service
   * @param {object} data
   */
  async call(domain, service, data, wantsResponse = false) {
    const service_data = { entity_id: this.config.entity, ...data };
    this.tell("");
    this.warn("");
    try {
      const request = { domain, service, service_data, return_response: wantsResponse };
      return await this.hass.callWS({ type: "call_service", ...request });
    } catch (error) {
      this.warn(await explain(this.hass, error));
      return undefined;
    }
  }

  /**
   * Shows a notice for a few seconds.
   * @param {string} text
   */
  tell(text, kind = "") {
    clearTimeout(this.#noticeTimer);
    setText(this.#notice, text);
    this.#notice.dataset.kind = kind;
    if (text) this.#noticeTimer = setTimeout(() => this.tell(""), NOTICE_MS);
  }

  /**
   * Shows an error until the next one, or the next action.
   * @param {string} text
   */
  warn(text) {
    setText(this.#error, text);
  }

  focusScreen() {
    this.#screen.root.focus({ preventScroll: true });
  }
}
