// What the card shows, in one language.

import { element, setText } from "../dom.js";
import { Screen } from "../screen.js";
import { explain, t } from "../strings.js";
import { Composer } from "./composer.js";
import { Controls } from "./controls.js";
import { Messages } from "./messages.js";
import { StandingLine } from "./standing-line.js";

/** @import { Board, Hass, Lists, Message, Parts, Request, Sign } from "../types.js" */
/** @import { Config } from "./config.js" */

const NOTICE_MS = 8000;
const CAPTIONED = ["program", "off", "offline", "unavailable"];

export class View {
  /** @type {Sign | undefined} */
  sign;
  /** @type {Board} */
  board = { status: "connecting", text: "", messages: [] };
  /**
   * Null for a user who may only look.
   * @type {Lists | null}
   */
  lists = { favorites: [], recent: [] };

  /** @type {Hass["entities"] | undefined} */
  #registry;
  /** @type {string | undefined} */
  #deviceId;
  /** @type {Record<string, string>} */
  #entityIds = {};
  #refusal = "";
  #noticeTimer = 0;
  #screen = new Screen();
  #messages = new Messages(this);
  #composer = new Composer(this);
  #standingLine = new StandingLine(this);
  #controls = new Controls(this);
  #name = element("h2");
  #status = element("div", { class: "status" });
  #header = element(
    "header",
    {},
    element("div", { class: "grow" }, this.#name, this.#status),
    this.#controls.power,
  );
  #note = element("p", { class: "note" });
  #notice = element("p", { class: "notice", role: "status" });
  #error = element("p", { class: "notice error", role: "alert" });

  root = element(
    "div",
    { class: "content" },
    this.#header,
    element("div", {}, this.#screen.root, this.#note),
    this.#composer.root,
    this.#notice,
    this.#error,
    this.#messages.root,
    this.#standingLine.root,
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

  get composes() {
    return Boolean(this.sign && this.lists && !this.config.hide_compose);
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

  /** @param {Lists | null} lists */
  receiveLists(lists) {
    this.lists = lists;
    this.update();
  }

  /** @param {Message} message */
  edit(message) {
    this.tell("");
    this.#composer.edit(message);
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
    const { status, text, source } = this.board;
    const device = this.hass.devices[this.hass.entities[this.config.entity]?.device_id ?? ""];
    const name = this.config.name || device?.name_by_user || device?.name || t("card_name");
    this.#header.hidden = Boolean(this.config.hide_header);
    setText(this.#name, String(name));
    setText(this.#status, t(`card_status_${status}`));
    this.#status.dataset.status = status;
    const caption = this.#refusal || (CAPTIONED.includes(status) ? t(`card_caption_${status}`) : "");
    const shown = caption || text || t(`card_status_${status}`);
    this.#screen.describe(t("card_screen", { text: shown }), source ? "" : caption);
    setText(this.#note, this.config.hide_header ? "" : this.#footnote());
    this.#messages.update();
    this.#composer.update();
    this.updateControls();
  }

  updateControls() {
    this.#standingLine.update();
    this.#controls.update();
  }

  /**
   * Returns the state of one of the sign's entities, by a key that stays when people rename it.
   * @param {string} key
   */
  state(key) {
    const { hass, sign } = this;
    if (hass.entities !== this.#registry || sign?.device_id !== this.#deviceId) {
      this.#registry = hass.entities;
      this.#deviceId = sign?.device_id;
      const own = Object.values(hass.entities).filter(
        (entity) => entity?.platform === "led_sign" && entity.device_id === this.#deviceId,
      );
      this.#entityIds = Object.fromEntries(own.map((e) => [e?.translation_key, e?.entity_id]));
    }
    return hass.states[this.#entityIds[key]];
  }

  /**
   * Sends a command about the sign. Returns `{ result }`, or nothing after showing its error.
   * @param {string} command
   * @param {object} data
   */
  ask(command, data) {
    return this.#request({ type: `led_sign/${command}`, entity_id: this.config.entity, ...data });
  }

  /**
   * Calls an action on the sign, and answers as `ask` does.
   * @param {string} domain
   * @param {string} service
   * @param {object} data
   */
  call(domain, service, data) {
    const service_data = { entity_id: this.config.entity, ...data };
    return this.#request({ type: "call_service", domain, service, service_data });
  }

  /** @param {Request} request */
  async #request(request) {
    this.tell("");
    this.warn("");
    try {
      return { result: await this.hass.callWS(request) };
    } catch (error) {
      this.warn(await explain(this.hass, error));
      // On a phone it may be a screen away from the button that was pressed.
      this.#error.scrollIntoView({ block: "nearest" });
      return undefined;
    }
  }

  /** Says what the screen's picture is, or what it hides. */
  #footnote() {
    const { status, source, program, covers } = this.board;
    if (covers) {
      const what = t(status === "page" ? "card_covers_page" : "card_covers_message");
      return program ? `${what} ${t("card_covers_named", { program })}` : what;
    }
    if (source === "screenshot") return t("card_source_screenshot");
    return source && program ? t("card_source_program", { program }) : "";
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
