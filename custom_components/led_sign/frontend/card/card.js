// The card: it follows one sign, and hands what it learns to its view.

import { element } from "../dom.js";
import { follow, subscribe } from "../feed.js";
import { explain, loadStrings, t } from "../strings.js";
import { FORM, isOfSign, readConfig, stubConfig } from "./config.js";
import { STYLES } from "./styles.js";
import { View } from "./view.js";

/** @import { Hass } from "../types.js" */

const TAG = "led-sign-card";
// The parts of `hass` that names and formats come from.
const NAMES = /** @type {const} */ (["devices", "entities", "locale"]);

/** Loads the words that Home Assistant asks for before it has given any card its `hass`. */
async function loadStringsOfPage() {
  const { hass } = /** @type {{ hass?: Hass }} */ (document.querySelector("home-assistant") ?? {});
  if (hass) await loadStrings(hass).catch(() => {});
}

class LedSignCard extends HTMLElement {
  static getStubConfig = stubConfig;
  static getConfigForm = () => loadStringsOfPage().then(() => FORM);

  /** @type {Hass | undefined} */
  #hass;
  #config = readConfig({});
  /** @type {View | undefined} */
  #view;
  // The language and the sign that the view is built for.
  #builtFor = "";
  /** @type {(() => void)[]} */
  #following = [];
  #frame = element("ha-card");

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(element("style", {}, STYLES), this.#frame);
  }

  /** @param {Record<string, unknown>} config */
  setConfig(config) {
    this.#config = readConfig(config);
    this.#build();
    if (!this.#view) return;
    this.#view.config = this.#config;
    this.#view.update();
  }

  get hass() {
    return this.#hass;
  }

  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    this.#build();
    if (!hass || !this.#view) return;
    this.#view.hass = hass;
    // A sign that was removed and added again has the same entities on a new device.
    if (this.#deviceId(hass) !== this.#deviceId(before)) this.#follow();
    if (NAMES.some((part) => hass[part] !== before?.[part])) this.#view.update();
    else this.#view.updateControls();
  }

  connectedCallback() {
    this.#view?.connect();
    this.#follow();
  }

  disconnectedCallback() {
    this.#view?.disconnect();
    this.#follow();
  }

  getCardSize() {
    const { hide_header, hide_compose, hide_controls } = this.#config;
    return 3 + (hide_header ? 0 : 1) + (hide_compose ? 0 : 6) + (hide_controls ? 0 : 2);
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  /** @param {Hass | undefined} hass */
  #deviceId(hass) {
    return hass?.entities[this.#config.entity]?.device_id;
  }

  async #build() {
    const wanted = `${this.#hass?.language} ${this.#config.entity}`;
    if (!this.#hass || wanted === this.#builtFor) return;
    this.#builtFor = wanted;
    try {
      await loadStrings(this.#hass);
    } catch {
      // The connection is down. When it is back, a new `hass` comes.
      this.#builtFor = "";
    }
    if (this.#builtFor !== wanted) return;
    this.#view?.disconnect();
    this.#view = new View(this.#hass, this.#config);
    this.#frame.replaceChildren(this.#view.root);
    if (this.isConnected) this.connectedCallback();
  }

  /** Follows the sign afresh, or not at all while the card is off the page. */
  #follow() {
    for (const stop of this.#following.splice(0)) stop();
    const view = this.#view;
    if (!view || !this.isConnected) return;
    if (!this.#config.entity) {
      view.refuse(t("card_no_entity"));
      return;
    }
    const [{ connection }, entity_id] = [view.hass, this.#config.entity];
    this.#following = [
      follow(
        connection,
        entity_id,
        (parts) => view.receive(parts),
        async (error) => view.refuse(await explain(view.hass, error)),
      ),
      subscribe(
        connection,
        { type: "led_sign/favorites/subscribe", entity_id },
        (lists) => view.receiveLists(lists),
        (error) => error.code === "unauthorized" && view.receiveLists(null),
      ),
    ];
  }
}

// A page that stays open through an update can meet two versions.
if (!customElements.get(TAG)) {
  customElements.define(TAG, LedSignCard);
  loadStringsOfPage();
  (window.customCards ??= []).push({
    type: TAG,
    name: "LED Sign",
    get description() {
      const words = t("card_description");
      return words === "card_description" ? "" : words;
    },
    preview: true,
    /** @type {(hass: Hass, entity: string) => object | null} */
    getEntitySuggestion: (hass, entity) =>
      isOfSign(hass, entity) ? { config: { type: `custom:${TAG}`, entity } } : null,
  });
}
