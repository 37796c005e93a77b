// The list of what is stored on a sign.

import { element, setText } from "../../dom.js";
import { t } from "../../strings.js";
import { describeSchedule } from "../controls/schedule.js";
import { addProgram } from "../design/program.js";
import { alert, button, card } from "../home-assistant.js";
import { following, whileShown } from "../lifetime.js";
import { moved, toData, withEachItem } from "../model/design.js";
import { same } from "../model/history.js";
import { orStandIn } from "../model/items.js";
import { List, plainRow } from "./list.js";
import { formatBytes, programName, storePrograms } from "./store.js";

/** @import { Board } from "../../types.js" */
/** @import { Session } from "../model/session.js" */
/** @import { Design, StoredProgram } from "../types.js" */

/**
 * @param {Session} session
 * @param {Design} design
 * @param {number} index
 * @returns {import("./list.js").Entry}
 */
function entryOf(session, design, index) {
  const { app, programs, sign, stored } = session;
  const { name = "", schedule } = design.settings;
  const isStored = programs.saved.some((other) => same(other, design));
  const size = isStored && stored.programs.find((p) => p.source && p.name === name)?.size;
  const times = describeSchedule(app.hass, schedule);
  const remove = () => programs.change(programs.value.toSpliced(index, 1));
  const duplicate = () => addProgram(session, programs.value[index], name);
  return {
    key: name,
    name,
    href: session.path("program", index + 1),
    draft: { kind: "program", data: toData(withEachItem(design, orStandIn), sign) },
    facts: [
      ...(times.length ? times : [t("editor_always")]),
      ...(size ? [formatBytes(app.hass, size)] : []),
    ],
    badge: isStored ? "" : t("editor_not_stored"),
    commands: [
      { label: t("editor_duplicate"), symbol: "mdi:content-duplicate", run: duplicate },
      { label: t("editor_delete"), symbol: "mdi:delete-outline", run: remove, danger: true },
    ],
  };
}

/** @param {StoredProgram} program */
const foreignRow = (program) =>
  plainRow(
    "mdi:lock-outline",
    programName(program),
    t(program.ours ? "editor_no_source" : "editor_foreign"),
  );

/** @param {Session} session */
export function programsCard(session) {
  const { app, programs } = session;
  const list = new List(session, (from, to) => programs.change(moved(programs.value, from, to)));
  const foreign = element("ul", { class: "list" });
  const empty = element("p", { class: "empty quiet" }, t("editor_no_programs"));
  const covered = Object.assign(alert("info"), { hidden: true });
  const pending = alert("warning");
  const space = element("p", { class: "hint" });
  const add = button(t("editor_add_program"), session.path("program", "new"), {
    look: "filled",
    symbol: "mdi:plus",
  });
  const discard = button(t("editor_discard"), () => programs.change(programs.saved));
  const store = button(t("editor_store"), () => storePrograms(session), {
    look: "accent",
    symbol: "mdi:upload",
  });

  function update() {
    const { stored, revision } = session;
    const others = stored.programs.filter(({ source }) => !source);
    list.show(programs.value.map((design, index) => entryOf(session, design, index)));
    foreign.replaceChildren(...others.map(foreignRow));
    empty.hidden = programs.value.length + others.length > 0;
    add.disabled = programs.value.length >= stored.limit;
    pending.hidden = discard.hidden = store.hidden = !programs.dirty;
    store.disabled = !programs.value.length;
    if (!programs.value.length) setText(pending, t("editor_needs_a_program"));
    else
      setText(
        pending,
        t(stored.revision === revision ? "editor_pending" : "editor_conflict_programs"),
      );
    space.hidden = stored.free_space === null;
    setText(space, t("editor_free_space", { size: formatBytes(app.hass, stored.free_space ?? 0) }));
  }

  const root = card(
    t("editor_stored"),
    t("editor_stored_text"),
    covered,
    element("div", {}, list.root, foreign, empty),
    space,
    pending,
    element("footer", {}, add, discard, store),
  );
  // What the controller holds may have been changed by other means. If it is away, the last list stays.
  session.ask("programs/read").catch(() => {});
  return {
    root: whileShown(root, following(session, update), following(programs, update)),
    /** @param {Board} board */
    showCover({ status }) {
      covered.hidden = !["page", "message"].includes(status) || !session.stored.programs.length;
      if (!covered.hidden) setText(covered, t(`editor_covered_by_${status}`));
    },
  };
}
