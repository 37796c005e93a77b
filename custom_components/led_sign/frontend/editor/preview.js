// A draft as the sign would show it. The server draws it, with live values.

import { Screen } from "../screen.js";
import { explain } from "../strings.js";
import { listening, whileShown } from "./lifetime.js";
import { playing } from "./live-screen.js";

/** @import { Session } from "./model/session.js" */
/** @import { Drawn, Fields, Kind } from "./types.js" */
/** @typedef {{ kind: Kind, data: Fields, turn?: number }} Draft */

const TYPING_MS = 80;
const RETRY_SECONDS = 5;
/** @type {Drawn} */
const NOTHING = {
  film: null,
  errors: {},
  warnings: [],
  hidden: null,
  entity_ids: [],
  stale_in: null,
};

export class Preview {
  screen = new Screen();
  root;

  #session;
  #onDrawn;
  #pauseMs;
  /** @type {Draft | undefined} */
  #draft;
  #drawn = NOTHING;
  #drawnDraft = "";
  #states = "";
  #visible = false;
  #asking = false;
  #wanted = false;
  #timer = 0;
  #due = Infinity;

  /**
   * @param {Session} session
   * @param {(drawn: Drawn) => void} onDrawn
   * @param {number} pauseMs The least time between two drawings of the same draft.
   */
  constructor(session, onDrawn, pauseMs) {
    this.#session = session;
    this.#onDrawn = onDrawn;
    this.#pauseMs = pauseMs;
    this.root = whileShown(
      this.screen.root,
      playing(this.screen),
      () => this.#watchVisibility(),
      listening(session.app, "hass", () => this.#followStates()),
    );
  }

  /** @param {Draft} draft */
  draw(draft) {
    if (JSON.stringify(draft) === JSON.stringify(this.#draft)) return;
    this.#draft = draft;
    this.screen.setSize(this.#session.sign);
    this.#askIn(TYPING_MS);
  }

  // A long list draws only the rows that are in view.
  #watchVisibility() {
    const observer = new IntersectionObserver((entries) => {
      this.#visible = Boolean(entries.at(-1)?.isIntersecting);
      if (this.#wanted) this.#ask();
    });
    observer.observe(this.screen.root);
    return () => {
      this.#visible = false;
      observer.disconnect();
    };
  }

  #followStates() {
    const { states } = this.#session.app.hass;
    const now = JSON.stringify(this.#drawn.entity_ids.map((id) => states[id]));
    if (this.#states !== (this.#states = now)) this.#askIn(this.#pauseMs);
  }

  /** @param {number} delay Milliseconds. An earlier request stands. */
  #askIn(delay) {
    const due = performance.now() + delay;
    if (due >= this.#due) return;
    clearTimeout(this.#timer);
    this.#due = due;
    this.#timer = setTimeout(() => this.#ask(), delay);
  }

  async #ask() {
    clearTimeout(this.#timer);
    this.#due = Infinity;
    this.#wanted = this.#asking || !this.#visible;
    if (this.#wanted) return;
    const draft = this.#draft;
    this.#asking = true;
    /** @type {Drawn} */
    const drawn = await this.#session.ask("preview", draft).catch(async (error) => {
      const errors = { "": await explain(this.#session.app.hass, error) };
      return { ...NOTHING, errors, stale_in: RETRY_SECONDS };
    });
    this.#asking = false;
    this.#show(drawn, JSON.stringify(draft));
    if (this.#wanted) this.#ask();
    else if (drawn.stale_in !== null) this.#askIn(Math.max(this.#pauseMs, drawn.stale_in * 1000));
  }

  /**
   * @param {Drawn} drawn
   * @param {string} draft
   */
  #show(drawn, draft) {
    const { states } = this.#session.app.hass;
    const continues = draft === this.#drawnDraft;
    // A mistake leaves the last good picture, dimmed.
    if (drawn.film) this.screen.show({ ...drawn.film, continues });
    this.screen.root.classList.toggle("outdated", !drawn.film);
    this.#drawn = drawn;
    this.#drawnDraft = draft;
    this.#states = JSON.stringify(drawn.entity_ids.map((id) => states[id]));
    this.#onDrawn(drawn);
  }
}

/**
 * Returns a small preview that is only to be looked at.
 * @param {Session} session
 * @param {Draft} draft
 * @param {(drawn: Drawn) => void} onDrawn
 */
export function thumbnail(session, draft, onDrawn = () => {}) {
  const preview = new Preview(session, onDrawn, 2000);
  preview.screen.root.classList.add("thumbnail");
  preview.screen.root.inert = true;
  preview.draw(draft);
  return preview.root;
}
