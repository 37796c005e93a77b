// The card: it follows one sign, and hands what it learns to its parts.

import { Composer } from "./composer.js";
import { FORM, isOfSign, readConfig, stubConfig } from "./config.js";
import { Controls } from "./controls.js";
import { element, setText } from "../dom.js";
import { follow } from "../feed.js";
import { Messages } from "./messages.js";
import { Screen } from "../screen.js";
import { STRINGS, explain, loadOptionNames } from "../strings.js";
import { STYLES } from "./styles.js";

const TAG = "led-sign-card";
const NOTICE_MS = 8000;
// The parts of `hass` that names come from.
const NAMES = ["devices", "entities", "localize"];
const emptyBoard = (status) => ({ status, text: "", messages: [] });

class LedSignCard extends HTMLElement {
  static getStubConfig = stubConfig;
  static getConfigForm = () => FORM;

  config;
  sign;
  board = emptyBoard("connecting");

  #hass;
  #unfollow;
  #refusal = "";
  #noticeTimer;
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

  constructor() {
    super();
    this.#screen.root.tabIndex = -1;
    this.attachShadow({ mode: "open" }).append(
      element("style", {}, STYLES),
      element(
        "ha-card",
        {},
        element(
          "div",
          { class: "content" },
          this.#header,
          this.#screen.root,
          this.#composer.root,
          this.#notice,
          this.#error,
          this.#messages.root,
          this.#controls.root,
        ),
      ),
    );
  }

  setConfig(config) {
    const before = this.config?.entity;
    this.config = readConfig(config);
    if (this.config.entity !== before) {
      this.#stopFollowing();
      this.#receive({ sign: undefined, board: emptyBoard("connecting"), film: null });
    }
    this.#startFollowing();
    this.#update();
  }

  get hass() {
    return this.#hass;
  }

  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    if (hass.language !== before?.language) loadOptionNames(hass);
    if (!this.config) return;
    // A sign that was removed and added again has the same entities on a new device.
    if (before && this.#deviceId(hass) !== this.#deviceId(before)) this.#stopFollowing();
    this.#startFollowing();
    if (NAMES.some((part) => hass[part] !== before?.[part])) this.#update();
    else this.#controls.update();
  }

  connectedCallback() {
    this.#screen.connect();
    this.#composer.screen.connect();
    this.#startFollowing();
  }

  disconnectedCallback() {
    this.#screen.disconnect();
    this.#composer.screen.disconnect();
    this.#messages.disconnect();
    this.#stopFollowing();
  }

  getCardSize() {
    const { hide_header, hide_compose, hide_controls } = this.config;
    return 3 + (hide_header ? 0 : 1) + (hide_compose ? 0 : 4) + (hide_controls ? 0 : 2);
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  /** Calls an action on the sign. Returns its result, or nothing after showing its error. */
  async call(domain, service, data, wantsResponse = false) {
    const service_data = { entity_id: this.config.entity, ...data };
    this.tell("");
    this.warn("");
    try {
      const request = { domain, service, service_data, return_response: wantsResponse };
      return await this.#hass.callWS({ type: "call_service", ...request });
    } catch (error) {
      this.warn(await explain(this.#hass, error));
      return undefined;
    }
  }

  /** Shows a notice for a few seconds. */
  tell(text, kind = "") {
    clearTimeout(this.#noticeTimer);
    setText(this.#notice, text);
    this.#notice.dataset.kind = kind;
    if (text) this.#noticeTimer = setTimeout(() => this.tell(""), NOTICE_MS);
  }

  /** Shows an error until the next one, or the next action. */
  warn(text) {
    setText(this.#error, text);
  }

  focusScreen() {
    this.#screen.root.focus({ preventScroll: true });
  }

  #deviceId(hass) {
    return hass.entities[this.config.entity]?.device_id;
  }

  #startFollowing() {
    if (this.#unfollow || !this.isConnected || !this.#hass || !this.config) return;
    this.#unfollow = follow(
      this.#hass.connection,
      this.config.entity,
      (parts) => this.#receive(parts),
      async (error) => {
        const parts = { sign: undefined, board: emptyBoard("unavailable"), film: null };
        this.#receive(parts, await explain(this.#hass, error));
      },
    );
  }

  #stopFollowing() {
    this.#unfollow?.();
    this.#unfollow = undefined;
  }

  #receive(parts, refusal = "") {
    this.#refusal = refusal;
    if ("sign" in parts) this.sign = parts.sign;
    if (parts.sign) this.#screen.setSize(parts.sign);
    if (parts.board) this.board = parts.board;
    if ("film" in parts) this.#screen.show(parts.film);
    this.#update();
  }

  #update() {
    if (!this.#hass || !this.config) return;
    const { status, text } = this.board;
    const device = this.#hass.devices[this.#deviceId(this.#hass)];
    const name = this.config.name || device?.name_by_user || device?.name || STRINGS.cardName;
    this.#header.hidden = Boolean(this.config.hide_header);
    setText(this.#name, String(name));
    setText(this.#status, STRINGS.status[status]);
    this.#status.dataset.status = status;
    const caption = this.#refusal || STRINGS.caption[status];
    this.#screen.describe(STRINGS.screen(caption || text || STRINGS.status[status]), caption);
    this.#messages.update();
    this.#composer.update();
    this.#controls.update();
  }
}

// A page that stays open through an update can meet two versions.
if (!customElements.get(TAG)) {
  customElements.define(TAG, LedSignCard);
  (window.customCards ??= []).push({
    type: TAG,
    name: STRINGS.cardName,
    description: STRINGS.cardDescription,
    preview: true,
    getEntitySuggestion: (hass, entity) =>
      isOfSign(hass, entity) ? { config: { type: `custom:${TAG}`, entity } } : null,
  });
}
