// The editor: its toolbar, and the view that the address names.

import { element } from "../dom.js";
import { causeOf, explain, loadStrings, t } from "../strings.js";
import { guardWork } from "./guard.js";
import { alert, haElement, iconLink, loadElements } from "./home-assistant.js";
import { listening, whileShown } from "./lifetime.js";
import { Session } from "./model/session.js";
import { overview } from "./overview.js";
import { HOME, signPath } from "./paths.js";
import { signView, waitingView } from "./routes.js";
import { STYLES } from "./styles.js";

/** @import { Hass } from "../types.js" */
/** @import { App, Fields, View } from "./types.js" */

const TAG = "led-sign-editor";

/** @implements {App} */
export class Editor extends HTMLElement {
  layer = element("div");

  #hass = /** @type {Hass} */ (/** @type {unknown} */ (undefined));
  #narrow = false;
  #path = "";
  #ready = false;
  /** @type {Session | undefined} */
  #session;
  /** @type {View | undefined} */
  #view;
  #waiting = false;
  #guard = guardWork(this, (path) => this.#losesWork(path));
  #toolbar = element("div", { class: "toolbar" });
  #content = element("main", { tabindex: -1 });
  #subscription = element("div");

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(
      element("style", {}, STYLES),
      this.#toolbar,
      this.#content,
      this.#subscription,
      whileShown(this.layer, ...this.#guard.starts),
    );
  }

  /** Whether it has unsaved work that the user did not choose to leave. */
  get wasInterrupted() {
    return this.#guard.stayed() && this.#losesWork("");
  }

  get hass() {
    return this.#hass;
  }

  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    if (hass.language !== before?.language) this.#load();
    for (const node of this.shadowRoot?.querySelectorAll("ha-selector, ha-menu-button") ?? []) {
      Object.assign(node, { hass });
    }
    this.dispatchEvent(new Event("hass"));
  }

  /** @param {boolean} narrow */
  set narrow(narrow) {
    this.#narrow = narrow;
    Object.assign(this.#toolbar.querySelector("ha-menu-button") ?? {}, { narrow });
  }

  /** @param {{ prefix: string, path: string }} route */
  set route({ prefix, path }) {
    if (prefix !== HOME || path === this.#path || !this.#guard.permits(prefix + path)) return;
    this.#path = path;
    this.#open();
  }

  /**
   * @param {string} command
   * @param {Fields} data
   */
  async ask(command, data = {}) {
    const answer = await this.#hass.callWS({ type: `led_sign/editor/${command}`, ...data });
    for (const [path, mistake] of Object.entries(answer?.error_translations ?? {})) {
      answer.errors[path] = (await causeOf(this.#hass, mistake)) ?? answer.errors[path];
    }
    return answer;
  }

  /** @param {string} path */
  go(path, { replace = false } = {}) {
    history[replace ? "replaceState" : "pushState"](null, "", path);
    window.dispatchEvent(new CustomEvent("location-changed", { detail: { replace } }));
  }

  /** @param {string} message */
  toast(message) {
    const event = { detail: { id: TAG, message }, bubbles: true, composed: true };
    this.dispatchEvent(new CustomEvent("hass-notification", event));
  }

  /**
   * @template T
   * @param {() => Promise<T>} work
   */
  async attempt(work) {
    try {
      return await work();
    } catch (error) {
      this.toast(await explain(this.#hass, error));
      return undefined;
    }
  }

  async #load() {
    try {
      await Promise.all([loadStrings(this.#hass), loadElements()]);
    } catch (error) {
      this.#content.replaceChildren(alert("error", await explain(this.#hass, error)));
      return;
    }
    this.#ready = true;
    if (!this.#view?.unsaved?.()) this.#open();
  }

  /** @param {string} path */
  #losesWork(path) {
    const session = this.#session;
    const leavesSign = session && !path.startsWith(signPath(session.entryId));
    return Boolean(this.#view?.unsaved?.() || (leavesSign && session.programs.dirty));
  }

  #open() {
    if (!this.#ready) return;
    const [entryId, ...rest] = this.#path.split("/").filter(Boolean);
    const session = this.#sessionOf(entryId);
    this.#waiting = Boolean(session && !session.ready);
    if (!session) this.#show(overview(this));
    else this.#show(session.ready ? signView(session, rest) : waitingView(session));
  }

  /** @param {string | undefined} entryId */
  #sessionOf(entryId) {
    if (entryId === this.#session?.entryId) return this.#session;
    const session = (this.#session = entryId ? new Session(this, entryId) : undefined);
    this.#subscription.replaceChildren();
    if (session) {
      const onChange = listening(session, "change", () => this.#waiting && this.#open());
      this.#subscription.append(whileShown(new Text(), onChange, () => session.follow()));
    }
    return session;
  }

  /** @param {View} view */
  #show(view) {
    const hadFocus = this.matches(":focus-within");
    this.#view = view;
    const way = view.back
      ? iconLink("mdi:arrow-left", t("editor_back"), view.back)
      : haElement("ha-menu-button", { hass: this.#hass, narrow: this.#narrow });
    const bar = element("div", { class: "bar" }, way, element("h1", {}, view.title));
    bar.append(...(view.tools ?? []));
    this.#toolbar.replaceChildren(bar, view.tabs ?? "");
    view.tabs?.querySelector("[aria-current=page]")?.scrollIntoView({ block: "nearest" });
    this.#content.replaceChildren(view.root);
    this.#content.scrollTop = 0;
    if (hadFocus) this.#content.focus();
  }
}

if (!customElements.get(TAG)) customElements.define(TAG, Editor);
