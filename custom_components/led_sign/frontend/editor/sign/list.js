// A list of pages or programs, with thumbnails, that can be put in order.

import { element, icon, iconButton, setText } from "../../dom.js";
import { t } from "../../strings.js";
import { haElement } from "../home-assistant.js";
import { thumbnail } from "../preview.js";

/** @import { Session } from "../model/session.js" */
/** @import { Draft } from "../preview.js" */
/** @typedef {{ label: string, symbol: string, run: () => unknown, danger?: boolean }} Command */

/**
 * @typedef {object} Entry
 * @property {string} key Stays with it when it moves.
 * @property {string} name
 * @property {string} href
 * @property {Draft} draft
 * @property {string[]} facts
 * @property {string} [badge]
 * @property {{ on: boolean, set: (on: boolean) => unknown }} [enabled]
 * @property {Command[]} commands
 */

/**
 * @param {Entry} entry
 * @param {Command[]} commands
 */
function menu({ key, name }, commands) {
  const trigger = iconButton("mdi:dots-vertical", t("editor_menu", { name }), () => {});
  trigger.dataset.focus = `menu ${key}`;
  const items = commands.map(({ label, symbol, danger }, index) => {
    const properties = { value: String(index), variant: danger ? "danger" : "default" };
    return haElement(
      "ha-dropdown-item",
      properties,
      Object.assign(icon(symbol), { slot: "icon" }),
      label,
    );
  });
  const attributes = {
    "onwa-select": (/** @type {any} */ e) => commands[e.detail.item.value].run(),
  };
  return element("ha-dropdown", attributes, Object.assign(trigger, { slot: "trigger" }), ...items);
}

/** @param {Entry} entry */
function toggle({ key, name, enabled }) {
  if (!enabled) return "";
  const label = element("span", { class: "unseen" }, t("editor_enabled", { name }));
  const control = haElement("ha-switch", { checked: enabled.on }, label);
  control.dataset.focus = `switch ${key}`;
  control.addEventListener("change", () => enabled.set(control.checked));
  return control;
}

/**
 * Returns a row without a thumbnail, for what is not designed here.
 * @param {string} symbol
 * @param {string} name
 * @param {string | Node} fact
 * @param {HTMLElement[]} actions
 */
export function plainRow(symbol, name, fact, ...actions) {
  const about = element("div", { class: "about" }, name, element("p", { class: "quiet" }, fact));
  return element("li", { class: "plain" }, icon(symbol), about, ...actions);
}

export class List {
  root;

  #session;
  #onMove;
  #rows = element("ul", { class: "list" });
  #shown = "";
  /** @type {Map<string, { picture: HTMLElement, state: HTMLElement }>} */
  #thumbnails = new Map();

  /**
   * @param {Session} session
   * @param {(from: number, to: number) => unknown} onMove
   */
  constructor(session, onMove) {
    this.#session = session;
    this.#onMove = onMove;
    const sortable = haElement("ha-sortable", { handleSelector: ".handle" }, this.#rows);
    sortable.addEventListener("item-moved", (event) => {
      const { oldIndex, newIndex } = /** @type {CustomEvent} */ (event).detail;
      // The dragged row is put back first.
      setTimeout(() => onMove(oldIndex, newIndex));
    });
    this.root = sortable;
  }

  /** @param {Entry[]} entries */
  show(entries) {
    if (this.#shown === (this.#shown = JSON.stringify(entries))) return;
    const focusable = () => [...this.#rows.querySelectorAll("[data-focus]")];
    const focused = focusable().find((node) =>
      node.closest("ha-dropdown, ha-switch")?.matches(":focus-within"),
    );
    const before = this.#thumbnails;
    this.#thumbnails = new Map();
    this.#rows.replaceChildren(
      ...entries.map((entry, index) => this.#row(entry, index, entries.length, before)),
    );
    const key = focused?.getAttribute("data-focus");
    const again = focusable().find((node) => node.getAttribute("data-focus") === key);
    if (again) requestAnimationFrame(() => /** @type {HTMLElement} */ (again).focus());
  }

  /**
   * @param {Entry} entry
   * @param {number} index
   * @param {number} count
   * @param {Map<string, { picture: HTMLElement, state: HTMLElement }>} before
   */
  #row(entry, index, count, before) {
    const id = JSON.stringify([entry.key, entry.draft]);
    const drawn = before.get(id) ?? this.#thumbnail(entry);
    this.#thumbnails.set(id, drawn);
    const moves = [
      { label: t("editor_move_up"), symbol: "mdi:arrow-up", to: index - 1 },
      { label: t("editor_move_down"), symbol: "mdi:arrow-down", to: index + 1 },
    ]
      .filter(({ to }) => to >= 0 && to < count)
      .map(({ to, ...move }) => ({ ...move, run: () => this.#onMove(index, to) }));
    const words = element(
      "div",
      { class: "about" },
      element("a", { class: "cover", href: entry.href }, entry.name),
      element("p", { class: "quiet" }, entry.facts.join(" · ")),
      element("span", { class: "badge" }, entry.badge ?? ""),
      drawn.state,
    );
    return element(
      "li",
      { class: entry.enabled?.on === false ? "off" : "" },
      element("span", { class: "handle" }, icon("mdi:drag-horizontal-variant")),
      drawn.picture,
      words,
      element("div", { class: "tools" }, toggle(entry), menu(entry, [...moves, ...entry.commands])),
    );
  }

  /** @param {Entry} entry */
  #thumbnail({ draft, enabled }) {
    const state = element("span", { class: "badge" });
    const picture = thumbnail(this.#session, draft, ({ errors, hidden }) => {
      const wrong = Object.keys(errors).length > 0;
      const waits = hidden && enabled?.on;
      state.dataset.tone = wrong ? "error" : "calm";
      setText(state, (wrong && t("editor_has_mistake")) || (waits && t("editor_hidden")) || "");
    });
    return { picture, state };
  }
}
