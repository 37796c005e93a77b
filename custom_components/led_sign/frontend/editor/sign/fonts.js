// The offer to install fonts on a controller that can hold some.

import { element } from "../../dom.js";
import { formatList } from "../../formats.js";
import { t } from "../../strings.js";
import { choose } from "../dialog.js";
import { button, card } from "../home-assistant.js";
import { withProgress } from "./store.js";

/** @param {import("../model/session.js").Session} session */
export function fontsCard(session) {
  const { app } = session;
  const root = element("div", { hidden: "" });

  /** @param {string} sizes */
  async function install(sizes) {
    const consent = { value: "install", label: t("editor_fonts_install") };
    if (
      !(await choose(app, t("editor_fonts_title"), [t("editor_fonts_consent", { sizes })], consent))
    )
      return;
    if (await withProgress(session, t("editor_storing"), () => session.ask("fonts/install"))) {
      app.toast(t("editor_fonts_done"));
    }
    load();
  }

  async function load() {
    /** @type {{ installed: string[], offered: string[] } | null} */
    const fonts = await session.ask("fonts").catch(() => null);
    if (!fonts) return;
    const [sizes, offered] = [fonts.installed, fonts.offered].map((list) =>
      formatList(app.hass, list),
    );
    const present = element(
      "p",
      {},
      sizes ? t("editor_fonts_installed", { sizes }) : t("editor_fonts_none"),
    );
    const offer =
      offered &&
      element(
        "footer",
        {},
        button(t("editor_fonts_install"), () => install(offered), { look: "filled" }),
      );
    root.replaceChildren(card(t("editor_fonts"), t("editor_fonts_text"), present, offer));
    root.hidden = false;
  }

  load();
  return root;
}
