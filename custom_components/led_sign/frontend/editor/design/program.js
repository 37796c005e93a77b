// Making and editing a stored program. The edits join the sign's set, until that is stored.

import { t } from "../../strings.js";
import { undoTools } from "../controls/undo.js";
import { button } from "../home-assistant.js";
import { listening, whileShown } from "../lifetime.js";
import { storePrograms } from "../sign/store.js";
import { designer } from "./designer.js";
import { Editing } from "./editing.js";
import { gallery } from "./gallery.js";

/** @import { Session } from "../model/session.js" */
/** @import { Design, View } from "../types.js" */

/**
 * Adds a program to the set, under a name that no other has.
 * @param {Session} session
 * @param {Design} design
 * @param {string} wanted
 */
export function addProgram({ programs }, design, wanted) {
  const taken = programs.value.map(({ settings }) => String(settings.name).toLowerCase());
  let name = wanted;
  for (let number = 2; taken.includes(name.toLowerCase()); number++) name = `${wanted} ${number}`;
  programs.change([...programs.value, { ...design, settings: { ...design.settings, name } }]);
}

/**
 * @param {Session} session
 * @param {string} id Its place in the set, from 1, or "new".
 * @returns {View | undefined}
 */
export function programView(session, id) {
  const { app, programs } = session;
  const back = session.path();
  if (id === "new") {
    const root = gallery(session, "program", (design, name) => {
      addProgram(session, design, name);
      app.go(session.path("program", programs.value.length), { replace: true });
    });
    return { title: t("editor_new_program"), back, root };
  }

  const editing = new Editing(session, "program", programs, Number(id) - 1);
  if (!editing.design) return undefined;
  const leave = () => app.go(back, { replace: true });
  const store = async () => editing.insist() && (await storePrograms(session)) && leave();
  const root = designer(
    editing,
    button(t("editor_done"), () => editing.insist() && leave(), { look: "filled" }),
    button(t("editor_store"), store, { look: "accent", symbol: "mdi:upload" }),
  );
  return {
    title: t("editor_stored_program"),
    back,
    tools: [undoTools(programs)],
    // An undo may take the program away again.
    root: whileShown(
      root,
      listening(programs, "change", () => editing.design || leave()),
    ),
  };
}
