// Which view an address under one sign names.

import { element } from "../dom.js";
import { t } from "../strings.js";
import { pageView } from "./design/page.js";
import { programView } from "./design/program.js";
import { alert, button } from "./home-assistant.js";
import { HOME } from "./paths.js";
import { backupsTab } from "./sign/backups.js";
import { checkTab } from "./sign/check.js";
import { contentTab } from "./sign/content.js";
import { schedulesTab } from "./sign/schedules.js";

/** @import { Session } from "./model/session.js" */
/** @import { View } from "./types.js" */

/** @type {Map<string, (session: Session, id: string) => View | undefined>} */
const VIEWS = new Map(
  Object.entries({
    page: pageView,
    program: programView,
    schedules: schedulesTab,
    backups: backupsTab,
    check: checkTab,
  }),
);

/**
 * An address that names nothing, such as that of a deleted page, gives the sign's lists.
 * @param {Session} session
 * @param {string[]} path
 * @returns {View}
 */
export const signView = (session, [name = "", id = ""]) =>
  VIEWS.get(name)?.(session, id) ?? contentTab(session);

/**
 * Stands in until a sign's details have arrived.
 * @param {Session} session
 * @returns {View}
 */
export function waitingView({ problem }) {
  const root = element("div", { class: "view stack" });
  if (problem) {
    const settings = button(t("editor_open_settings"), "/config/integrations/integration/led_sign");
    root.append(alert("error", problem), element("div", {}, settings));
  }
  return { title: t("editor_title"), back: HOME, root };
}
