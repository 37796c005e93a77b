// The entry point: the element that Home Assistant makes for the panel.

import { Editor } from "./editor.js";

const TAG = "led-sign-panel";

/** @type {Editor | undefined} */
let latest;

class Panel extends HTMLElement {
  // Home Assistant may make the panel anew while it restarts, which must not cost unsaved work.
  #editor = (latest = latest?.wasInterrupted ? latest : new Editor());

  connectedCallback() {
    this.append(this.#editor);
  }

  /** @param {import("../types.js").Hass} hass */
  set hass(hass) {
    this.#editor.hass = hass;
  }

  /** @param {boolean} narrow */
  set narrow(narrow) {
    this.#editor.narrow = narrow;
  }

  /** @param {{ prefix: string, path: string }} route */
  set route(route) {
    this.#editor.route = route;
  }
}

if (!customElements.get(TAG)) customElements.define(TAG, Panel);
