// All signs, with their live screens.

import { element } from "../dom.js";
import { t } from "../strings.js";
import { button, card, iconLink } from "./home-assistant.js";
import { listening, whileShown } from "./lifetime.js";
import { liveScreen } from "./live-screen.js";
import { signPath } from "./paths.js";

/** @import { App, SignEntry, View } from "./types.js" */

const ADD_SIGN = "/config/integrations/dashboard/add?domain=led_sign";

/**
 * @param {App} app
 * @param {SignEntry} sign
 */
function signCard(app, { entry_id: id, name, entity_id: entityId }) {
  const { screen, status } = liveScreen(app, entityId);
  const link = element("a", { class: "cover", href: signPath(id) }, name);
  const actions = element(
    "footer",
    {},
    button(t("editor_add_page"), signPath(id, "page", "new"), { symbol: "mdi:plus" }),
    button(t("editor_add_program"), signPath(id, "program", "new"), { symbol: "mdi:plus" }),
    button(t("editor_edit"), signPath(id), { look: "filled" }),
  );
  const heading = element("header", {}, element("h2", {}, link), status);
  const content = element("div", { class: "card" }, heading, screen, actions);
  return element("ha-card", { class: "sign" }, content);
}

/**
 * @param {App} app
 * @returns {View}
 */
export function overview(app) {
  const grid = element("div", { class: "view signs" });
  let shown = "";
  /** @type {unknown} */
  let entities;

  // A sign that is added, renamed or removed changes the entities.
  async function update() {
    if (entities === app.hass.entities) return;
    entities = app.hass.entities;
    /** @type {SignEntry[] | undefined} */
    const signs = await app.ask("signs").catch(() => (entities = undefined));
    if (!signs || shown === (shown = JSON.stringify(signs))) return;
    grid.replaceChildren(...signs.map((sign) => signCard(app, sign)));
    if (!signs.length) {
      const add = button(t("editor_add_sign"), ADD_SIGN, { symbol: "mdi:plus" });
      grid.append(card(t("editor_no_signs"), t("editor_no_signs_text"), add));
    }
  }

  update();
  return {
    title: t("editor_title"),
    tools: [iconLink("mdi:plus", t("editor_add_sign"), ADD_SIGN)],
    root: whileShown(grid, listening(app, "hass", update)),
  };
}
