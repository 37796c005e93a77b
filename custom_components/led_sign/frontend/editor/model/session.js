// One sign while it is open in the editor. It fires `change`.

import { subscribe } from "../../feed.js";
import { explain, t } from "../../strings.js";
import { signPath } from "../paths.js";
import { toDesign } from "./design.js";
import { History } from "./history.js";

/** @import { App, Design, Fields, Page, SignDetails, Stored } from "../types.js" */

export class Session extends EventTarget {
  // Views are built only once the session is `ready`.
  sign = /** @type {SignDetails} */ ({});
  stored = /** @type {Stored} */ ({});
  /** @type {Page[]} */
  pages = [];
  /** @type {number | null} The progress of a write to the controller. */
  percent = null;
  /** @type {string[]} */
  typefaces = [];
  ready = false;
  problem = "";

  /** Our stored programs as they are edited. Only "Store on the sign" sends them. */
  programs = new History(/** @type {Design[]} */ ([]));
  /** The revision that those edits began from. */
  revision = "";

  /**
   * @param {App} app
   * @param {string} entryId
   */
  constructor(app, entryId) {
    super();
    this.app = app;
    this.entryId = entryId;
  }

  /**
   * @param {string} command
   * @param {Fields} data
   */
  ask(command, data = {}) {
    return this.app.ask(command, { entry_id: this.entryId, ...data });
  }

  /** @param {(string | number)[]} rest */
  path(...rest) {
    return signPath(this.entryId, ...rest);
  }

  /** Keeps up with the server. Returns the way to stop. */
  follow() {
    const { hass } = this.app;
    const request = { type: "led_sign/editor/follow", entry_id: this.entryId };
    return subscribe(
      hass.connection,
      request,
      (parts) => {
        this.receive(parts);
        if (parts.loaded)
          this.ask("typefaces").then(
            (names) => (this.typefaces = names),
            () => {},
          );
      },
      async (error) => this.receive({ problem: await explain(hass, error) }),
    );
  }

  /** @param {Fields} parts Those that changed. While the sign is not loaded, the last ones stay. */
  receive({ loaded, ...parts }) {
    Object.assign(this, parts);
    if (loaded !== undefined) this.problem = loaded ? "" : t("card_caption_unavailable");
    this.ready ||= Boolean(loaded);
    if (parts.stored && parts.stored.revision !== this.revision && !this.programs.dirty) {
      this.revertPrograms();
    }
    this.dispatchEvent(new Event("change"));
  }

  /** Drops the edits of the stored programs. */
  revertPrograms() {
    const sources = this.stored.programs.flatMap(({ source }) => source ?? []);
    this.revision = this.stored.revision;
    this.programs.reset(sources.map((source) => toDesign(source, this.sign)));
  }
}
