// The warning before unsaved work is lost.

import { t } from "../strings.js";
import { confirmLoss } from "./dialog.js";
import { listening } from "./lifetime.js";

/** @import { App } from "./types.js" */

/**
 * Asks first, whether it is a link, the sidebar, the Back button or closing the tab.
 * @param {App} app
 * @param {(path: string) => boolean} losesWork Whether going there would.
 */
export function guardWork(app, losesWork) {
  let here = location.pathname;
  const permits = (/** @type {string} */ path) => path === here || !losesWork(path);

  /** @param {URL} wanted */
  async function ask({ pathname, search }) {
    if (
      await confirmLoss(app, t("editor_leave_title"), t("editor_leave_text"), t("editor_leave"))
    ) {
      here = pathname;
      app.go(pathname + search, { replace: true });
    }
  }

  /** @param {Event} event Where `onNavigate` could not stop it, the address is put back. */
  function onMove(event) {
    const wanted = new URL(location.href);
    if (permits(wanted.pathname)) {
      here = wanted.pathname;
    } else {
      app.go(here, { replace: event.type !== "popstate" });
      ask(wanted);
    }
  }

  /** @param {any} event Of the Navigation API, which older browsers lack. */
  function onNavigate(event) {
    const wanted = new URL(event.destination.url);
    if (event.destination.sameDocument && event.cancelable && !permits(wanted.pathname)) {
      event.preventDefault();
      ask(wanted);
    }
  }

  const { navigation = new EventTarget() } = /** @type {any} */ (window);
  const starts = [
    listening(window, "location-changed", onMove),
    listening(window, "popstate", onMove),
    listening(navigation, "navigate", onNavigate),
    listening(window, "beforeunload", (event) => losesWork("") && event.preventDefault()),
  ];
  return { permits, starts, stayed: () => here === location.pathname };
}
