// The copies that were made before a sign's programs were replaced.

import { element } from "../../dom.js";
import { formatDateTime, formatList } from "../../formats.js";
import { t } from "../../strings.js";
import { confirmLoss } from "../dialog.js";
import { button, card } from "../home-assistant.js";
import { plainRow } from "./list.js";
import { formatBytes, programName, withProgress } from "./store.js";
import { tab } from "./tabs.js";

/** @typedef {{ name: string, created: string, size: number, programs: string[] }} Backup */

/** @param {import("../model/session.js").Session} session */
export function backupsTab(session) {
  const { app } = session;
  const list = element("ul", { class: "list" });
  const empty = element("p", { class: "empty quiet", hidden: "" }, t("editor_no_backups"));

  /**
   * @param {string} name
   * @param {string} when
   */
  async function restore(name, when) {
    const title = t("editor_restore_title", { when });
    const text = t(session.programs.dirty ? "editor_restore_text_edited" : "editor_restore_text");
    if (!(await confirmLoss(app, title, text, t("editor_restore")))) return;
    const answer = await withProgress(session, t("editor_restoring"), () =>
      session.ask("backups/restore", { name }),
    );
    if (answer) {
      session.receive({ stored: answer.stored });
      session.revertPrograms();
      app.toast([t("editor_restored"), ...answer.warnings].join(" "));
    }
    load();
  }

  /** @param {Backup} backup */
  function row({ name, created, size, programs }) {
    const when = formatDateTime(app.hass, new Date(created));
    const facts = [
      formatList(
        app.hass,
        programs.map((name) => programName({ name })),
      ),
      formatBytes(app.hass, size),
    ].filter(Boolean);
    const action = button(t("editor_restore"), () => restore(name, when));
    return plainRow("mdi:history", when, facts.join(" · "), action);
  }

  const load = () =>
    app.attempt(async () => {
      /** @type {Backup[]} */
      const backups = await session.ask("backups");
      list.replaceChildren(...backups.map(row));
      empty.hidden = backups.length > 0;
    });

  load();
  const root = element(
    "div",
    { class: "view slim" },
    card(t("editor_tab_backups"), t("editor_backups_text"), element("div", {}, list, empty)),
  );
  return tab(session, "backups", root);
}
