// The toolbar's Undo and Redo, with their keys.

import { element, iconButton } from "../../dom.js";
import { t } from "../../strings.js";
import { following, listening, whileShown } from "../lifetime.js";

/**
 * @param {import("../model/history.js").History<any>} history
 * @param {{ onlyIfUseful?: boolean }} options For a view in which most is saved at once.
 */
export function undoTools(history, { onlyIfUseful = false } = {}) {
  const undo = iconButton("mdi:undo", t("editor_undo"), () => history.undo());
  const redo = iconButton("mdi:redo", t("editor_redo"), () => history.redo());

  function update() {
    undo.disabled = !history.canUndo;
    redo.disabled = !history.canRedo;
    tools.hidden = onlyIfUseful && undo.disabled && redo.disabled;
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || event.defaultPrevented) return;
    if (event.composedPath().some((node) => node instanceof HTMLDialogElement)) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) history.redo();
    else history.undo();
  }

  const tools = element("div", { class: "tools" }, undo, redo);
  return whileShown(tools, following(history, update), listening(window, "keydown", onKey));
}
