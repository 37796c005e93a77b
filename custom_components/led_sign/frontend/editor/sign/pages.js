// The list of a sign's live pages.

import { element, setText } from "../../dom.js";
import { timeSpan } from "../../formats.js";
import { t } from "../../strings.js";
import { form, picker } from "../controls/form.js";
import { describeSchedule } from "../controls/schedule.js";
import { choose, confirmLoss } from "../dialog.js";
import { button, card } from "../home-assistant.js";
import { following, listening, whileShown } from "../lifetime.js";
import { moved } from "../model/design.js";
import { List, plainRow } from "./list.js";

/** @import { Session } from "../model/session.js" */
/** @import { Fields, Page, SignEntry } from "../types.js" */

const USUAL_SECONDS = 10;

/**
 * @param {Session} session
 * @param {Page} page
 */
async function copyToOthers(session, page) {
  const { app } = session;
  /** @type {SignEntry[]} */
  const signs = await app.ask("signs");
  const others = signs.filter((sign) => sign.loaded && sign.entry_id !== session.entryId);
  if (!others.length) return app.toast(t("editor_no_other_sign"));
  const options = others.map(({ entry_id: value, name: label }) => ({ value, label }));
  /** @type {Fields} */
  let chosen = { signs: [] };
  const field = picker(app, "signs", { select: { multiple: true, mode: "list", options } });
  const list = form([field], (patch) => list.show((chosen = patch), {}));
  list.show(chosen, {});
  const title = t("editor_copy_title", { name: page.name });
  if (!(await choose(app, title, [list.root], { value: "copy", label: t("editor_copy") }))) return;
  const outcomes = [];
  for (const { entry_id: id, name } of others.filter((s) => chosen.signs.includes(s.entry_id))) {
    const { errors } = await session.ask("page/copy", { page_id: page.id, to: id });
    const cause = errors && Object.values(errors).join(" ");
    outcomes.push(cause ? t("editor_not_copied", { name, cause }) : t("editor_copied", { name }));
  }
  if (outcomes.length) app.toast(outcomes.join(" "));
}

/**
 * @param {Session} session
 * @param {Page} page
 * @returns {import("./list.js").Entry}
 */
function entryOf(session, page) {
  const { app } = session;
  const { id, name, data, revision } = page;

  async function duplicate() {
    const { errors } = await session.ask("page/save", {
      name: t("editor_copy_name", { name }),
      data,
    });
    if (errors) app.toast(Object.values(errors).join(" "));
  }

  async function remove() {
    const title = t("editor_delete_title", { name });
    if (await confirmLoss(app, title, t("editor_delete_text"), t("editor_delete"))) {
      const { conflict } = await session.ask("page/delete", { page_id: id, revision });
      if (conflict) app.toast(t("editor_conflict_page"));
    }
  }

  /** @param {() => Promise<unknown>} work */
  const run = (work) => () => app.attempt(work);
  return {
    key: id,
    name,
    href: session.path("page", id),
    draft: { kind: "page", data },
    facts: [
      timeSpan(app.hass, data.seconds ?? USUAL_SECONDS),
      ...describeSchedule(app.hass, data.schedule),
    ],
    enabled: {
      on: data.enabled !== false,
      set: (enabled) => app.attempt(() => session.ask("page/switch", { page_id: id, enabled })),
    },
    commands: [
      { label: t("editor_duplicate"), symbol: "mdi:content-duplicate", run: run(duplicate) },
      {
        label: t("editor_copy_to"),
        symbol: "mdi:content-copy",
        run: run(() => copyToOthers(session, page)),
      },
      { label: t("editor_delete"), symbol: "mdi:delete-outline", run: run(remove), danger: true },
    ],
  };
}

/**
 * The line in the sign's text entity takes its turn with the pages, and so covers stored programs.
 * @param {Session} session
 */
function standingLine({ app, sign }) {
  const entityId = Object.keys(app.hass.entities).find(
    (id) => id.startsWith("text.") && app.hass.entities[id]?.device_id === sign.device_id,
  );
  const moreInfo = { detail: { entityId }, bubbles: true, composed: true };
  const edit = button(t("editor_edit"), () =>
    app.dispatchEvent(new CustomEvent("hass-more-info", moreInfo)),
  );
  const words = new Text();
  const root = element(
    "ul",
    { class: "list" },
    plainRow("mdi:format-text", t("editor_standing_line"), words, edit),
  );

  function update() {
    const line = app.hass.states[entityId ?? ""]?.state ?? "";
    root.hidden = ["", "unknown", "unavailable"].includes(line);
    setText(words, line);
  }

  update();
  return whileShown(root, listening(app, "hass", update));
}

/** @param {Session} session */
export function pagesCard(session) {
  const list = new List(session, (from, to) => {
    const ids = moved(session.pages, from, to).map(({ id }) => id);
    return session.app.attempt(() => session.ask("page/order", { page_ids: ids }));
  });
  const add = button(t("editor_add_page"), session.path("page", "new"), {
    look: "filled",
    symbol: "mdi:plus",
  });
  const empty = element("p", { class: "empty quiet" }, t("editor_no_pages"));
  const rows = element("div", {}, standingLine(session), list.root, empty);
  const root = card(t("editor_pages"), t("editor_pages_text"), rows, element("footer", {}, add));

  function update() {
    list.show(session.pages.map((page) => entryOf(session, page)));
    empty.hidden = session.pages.length > 0;
  }

  return whileShown(root, following(session, update));
}
