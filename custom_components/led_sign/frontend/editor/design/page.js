// Making and editing a live page.

import { element } from "../../dom.js";
import { t } from "../../strings.js";
import { undoTools } from "../controls/undo.js";
import { settleConflict } from "../dialog.js";
import { button } from "../home-assistant.js";
import { toData, toDesign } from "../model/design.js";
import { History } from "../model/history.js";
import { wordsOf } from "../model/items.js";
import { designer } from "./designer.js";
import { Editing } from "./editing.js";
import { gallery } from "./gallery.js";

/** @import { Session } from "../model/session.js" */
/** @import { Design, Page, View } from "../types.js" */

/**
 * @param {Session} session
 * @param {Page} page
 */
const designOf = ({ sign }, { name, data }) => toDesign({ ...data, name }, sign);

/**
 * @param {Session} session
 * @param {History<Design[]>} history
 * @param {Page | undefined} page The version that the edits begin from.
 * @param {string} fallbackName
 */
function editor(session, history, page, fallbackName) {
  const { app, sign } = session;
  const editing = new Editing(session, "page", history, 0);

  async function save() {
    const { design } = editing;
    const { name: given, ...data } = toData(design, sign);
    const words = design.regions.map(({ items }) => wordsOf(app.hass, items[0])).find(Boolean);
    const name = given?.trim() || words || fallbackName;
    const version = page && { page_id: page.id, revision: page.revision };
    const answer = await session.ask("page/save", { name, data, ...version });
    if (answer.errors) {
      editing.pointOut((editing.errors = answer.errors));
    } else if (answer.conflict) {
      await settle(answer.page ?? undefined);
    } else {
      history.reset([design]);
      app.toast(t("editor_page_saved", { name }));
      app.go(session.path(), { replace: true });
    }
  }

  /** @param {Page | undefined} theirs Undefined if it was deleted. */
  async function settle(theirs) {
    const whose = await settleConflict(
      app,
      t(theirs ? "editor_conflict_page" : "editor_conflict_deleted"),
    );
    if (whose) page = theirs;
    if (whose === "mine") await save();
    if (whose !== "theirs") return;
    // As a change, so that Undo brings the user's own version back.
    history.saved = theirs ? [designOf(session, theirs)] : history.value;
    history.change(history.saved);
    if (!theirs) app.go(session.path(), { replace: true });
  }

  async function onSave() {
    if (saver.loading || !editing.insist()) return;
    saver.loading = true;
    await app.attempt(save);
    saver.loading = false;
  }

  const saver = button(t("editor_save"), onSave, { look: "accent", symbol: "mdi:content-save" });
  return designer(editing, saver);
}

/**
 * @param {Session} session
 * @param {string} id A page's, or "new".
 * @returns {View | undefined}
 */
export function pageView(session, id) {
  const page = session.pages.find((other) => other.id === id);
  if (!page && id !== "new") return undefined;
  const history = new History(page ? [designOf(session, page)] : []);
  const root = element("div");

  /** @type {Parameters<typeof gallery>[2]} */
  function start(design, name) {
    history.reset([design]);
    root.replaceChildren(editor(session, history, page, name));
    root.closest("main")?.scrollTo(0, 0);
    root.closest("main")?.focus();
  }

  if (page) start(history.value[0], page.name);
  else root.append(gallery(session, "page", start));
  return {
    title: page?.name ?? t("editor_new_page"),
    back: session.path(),
    tools: [undoTools(history)],
    unsaved: () => history.dirty,
    root,
  };
}
