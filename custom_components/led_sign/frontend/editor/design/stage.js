// The preview with its regions, and "Try on the sign".

import { element } from "../../dom.js";
import { t } from "../../strings.js";
import { alert, button } from "../home-assistant.js";
import { sortOf } from "../model/items.js";
import { Preview } from "../preview.js";
import { Grid } from "./grid.js";

/** @import { Drawn } from "../types.js" */
/** @import { Editing } from "./editing.js" */

const PAUSE_MS = 250;
const LIVE_SORTS = ["countdown", "reading", "variable"];

/** @param {Editing} editing */
export function stage(editing) {
  const { session } = editing;
  const notes = element("div", { class: "stack tight" });
  const grid = new Grid(editing);
  const preview = new Preview(session, onDrawn, PAUSE_MS);
  const filledLater = alert("info", t("editor_filled_by_controller"));
  let noted = "";

  /** @param {Drawn} drawn */
  function onDrawn({ errors, warnings, hidden }) {
    editing.errors = errors;
    if (noted === (noted = JSON.stringify([warnings, hidden]))) return;
    notes.replaceChildren(...warnings.map((warning) => alert("warning", warning)));
    if (hidden) notes.append(alert("info", t(`editor_hidden_by_${hidden}`)));
  }

  const tryOut = () =>
    session.app.attempt(async () => {
      if (!editing.insist()) return;
      const { errors, status } = await session.ask("try", editing.draft);
      if (errors) editing.pointOut((editing.errors = errors));
      else session.app.toast(t(`editor_try_${status}`));
    });

  preview.screen.describe(t("editor_preview"));
  preview.screen.root.append(grid.root);
  const { name, width, height } = session.sign;
  const footer = element(
    "footer",
    {},
    element("span", { class: "quiet grow" }, `${name} · ${width} × ${height}`),
    button(t("editor_try"), tryOut, { look: "filled", symbol: "mdi:play" }),
  );
  const content = element("div", { class: "card" }, preview.root, footer);
  return {
    root: element("ha-card", { class: "stage" }, content),
    notes: [notes, filledLater],
    show() {
      preview.draw(editing.draft);
      grid.show();
      filledLater.hidden = editing.kind === "page" || !LIVE_SORTS.includes(sortOf(editing.item));
    },
  };
}
