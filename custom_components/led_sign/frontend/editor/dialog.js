// Questions that must be answered before anything else happens.

import { element } from "../dom.js";
import { t } from "../strings.js";
import { button } from "./home-assistant.js";

/** @import { App } from "./types.js" */
/** @typedef {{ value: string, label: string, danger?: boolean, disabled?: boolean }} Answer */

/**
 * @param {App} app
 * @param {string} title
 * @param {(Node | string)[]} children
 */
export function openDialog(app, title, ...children) {
  const heading = element("h2", {}, title);
  const dialog = element("dialog", { "aria-label": title }, heading, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  app.layer.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Resolves with the answer's value, or with "" for Cancel. The last answer is the usual one.
 * @param {App} app
 * @param {string} title
 * @param {(Node | string)[]} body
 * @param {Answer[]} answers
 * @returns {Promise<string>}
 */
export function choose(app, title, body, ...answers) {
  const cancel = button(t("editor_cancel"), () => dialog.close(""));
  const buttons = answers.map(({ value, label, danger, disabled = false }, index) => {
    const look = index === answers.length - 1 ? "accent" : "plain";
    return Object.assign(
      button(label, () => dialog.close(value), { look, danger }),
      { disabled },
    );
  });
  const content = element("div", { class: "stack body" }, ...body);
  const dialog = openDialog(app, title, content, element("footer", {}, cancel, ...buttons));
  requestAnimationFrame(() => cancel.focus());
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue));
  });
}

/**
 * Asks before something is lost.
 * @param {App} app
 * @param {string} title
 * @param {string} text
 * @param {string} label
 */
export const confirmLoss = async (app, title, text, label) =>
  Boolean(await choose(app, title, [text], { value: "yes", label, danger: true }));

/**
 * Asks whose version counts, after an edit that was made elsewhere.
 * @param {App} app
 * @param {string} text
 * @returns {Promise<string>} "theirs", "mine" or "".
 */
export const settleConflict = (app, text) =>
  choose(
    app,
    t("editor_conflict_title"),
    [text],
    { value: "mine", label: t("editor_conflict_mine"), danger: true },
    { value: "theirs", label: t("editor_conflict_theirs") },
  );
