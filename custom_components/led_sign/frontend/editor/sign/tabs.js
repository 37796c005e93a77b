// The frame that a sign's tabs share.

import { element } from "../../dom.js";
import { t } from "../../strings.js";
import { iconLink } from "../home-assistant.js";
import { HOME } from "../paths.js";

/** @import { Session } from "../model/session.js" */
/** @import { View } from "../types.js" */

const TABS = ["content", "schedules", "backups", "check"];

/**
 * @param {Session} session
 * @param {string} name
 * @param {HTMLElement} root
 * @param {HTMLElement[]} tools
 * @returns {View}
 */
export function tab(session, name, root, ...tools) {
  const links = TABS.map((other) => {
    const href = other === TABS[0] ? session.path() : session.path(other);
    const current = other === name ? "page" : "false";
    return element("a", { href, "aria-current": current }, t(`editor_tab_${other}`));
  });
  const href = `/config/devices/device/${session.sign.device_id}`;
  const device = iconLink("mdi:cog-outline", t("editor_device"), href);
  const tabs = element("nav", {}, ...links);
  return { title: session.sign.name, back: HOME, tools: [...tools, device], tabs, root };
}
