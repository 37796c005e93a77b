// Ties subscriptions and timers to an element's time on the page.

/** @typedef {() => (() => void)} Start Begins something, and returns the way to stop it. */

const TAG = "led-sign-lifetime";

class Lifetime extends HTMLElement {
  /** @type {Start[]} */
  starts = [];
  /** @type {(() => void)[]} */
  #stops = [];

  connectedCallback() {
    this.#stops = this.starts.map((start) => start());
  }

  disconnectedCallback() {
    for (const stop of this.#stops.splice(0)) stop();
  }
}

// After an update, an open tab loads these modules a second time.
if (!customElements.get(TAG)) customElements.define(TAG, Lifetime);

/**
 * Wraps a node. Home Assistant also takes a panel off the page while its tab is hidden.
 * @param {Node} node
 * @param {Start[]} starts
 * @returns {HTMLElement}
 */
export function whileShown(node, ...starts) {
  const wrapper = Object.assign(document.createElement(TAG), { starts });
  wrapper.append(node);
  return wrapper;
}

/**
 * @param {EventTarget} target
 * @param {string} type
 * @param {(event: any) => unknown} listener
 * @returns {Start}
 */
export const listening = (target, type, listener) => () => {
  target.addEventListener(type, listener);
  return () => target.removeEventListener(type, listener);
};

/**
 * Calls `update` at the start, and then at each `change` of the target.
 * @param {EventTarget} target
 * @param {() => unknown} update
 * @returns {Start}
 */
export const following = (target, update) => () => {
  update();
  return listening(target, "change", () => update())();
};
