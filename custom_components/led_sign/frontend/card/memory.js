// What one user last chose for one sign, kept in this browser.

/** @import { Draft } from "../types.js" */
/** @import { View } from "./view.js" */

/**
 * @typedef {object} Remembered
 * @property {Partial<Draft>} [choices]
 * @property {string} [lastKey] The message that they sent last.
 * @property {boolean} [replace]
 */

const VERSION = 1;

export class Memory {
  #card;
  /** @type {Remembered | undefined} */
  #unsaved;

  /** @param {View} card */
  constructor(card) {
    this.#card = card;
  }

  /** @returns {Remembered} */
  read() {
    try {
      return this.#unsaved ?? JSON.parse(localStorage.getItem(this.#name) ?? "{}") ?? {};
    } catch {
      return {};
    }
  }

  /** @param {Remembered} changes */
  write(changes) {
    const all = { ...this.read(), ...changes };
    try {
      localStorage.setItem(this.#name, JSON.stringify(all));
    } catch {
      // A private window may have no storage.
      this.#unsaved = all;
    }
  }

  get #name() {
    return `led-sign-card.v${VERSION}.${this.#card.hass.user?.id}.${this.#card.sign?.device_id}`;
  }
}
