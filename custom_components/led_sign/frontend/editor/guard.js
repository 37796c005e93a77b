// The warning before unsaved work is lost.

import { t } from "../strings.js";
import { confirmLoss } from "./dialog.js";
import { listening } from "./lifetime.js";

/** @import { App } from "./types.js" */

/**
 * Asks first, whether it is a link, the sidebar, the Back button or closing the tab.
 * @param {App} app
 * @param {(path: string) => boolean} losesWork Whether going there would.
 * @returns {import("./lifetime.js").Start[]}
 */
export function guardWork(app, losesWork) {
  let here = location.pathname;
  let allowed = "";

  /** @param {Event} event */
  async function onMove(event) {
    const there = location.pathname;
    if (there === here || there === allowed || !losesWork(there)) {
      [here, allowed] = [there, ""];
      return;
    }
    // The address has changed already, but Home Assistant has not heard of it yet.
    event.stopImmediatePropagation();
    const wanted = there + location.search;
    history[event.type === "popstate" ? "pushState" : "replaceState"](null, "", here);
    const words = /** @type {const} */ ([t("editor_leave_title"), t("editor_leave_text")]);
    if (await confirmLoss(app, ...words, t("editor_leave"))) {
      allowed = there;
      app.go(wanted, { replace: true });
    }
  }

  return [
    listening(window, "location-changed", onMove, true),
    listening(window, "popstate", onMove, true),
    listening(window, "beforeunload", (event) => losesWork("") && event.preventDefault()),
  ];
}
