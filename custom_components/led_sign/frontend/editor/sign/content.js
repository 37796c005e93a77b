// A sign's first tab: its screen, its live pages, and what is stored on it.

import { element } from "../../dom.js";
import { undoTools } from "../controls/undo.js";
import { liveScreen } from "../live-screen.js";
import { offerCheck } from "./check.js";
import { pagesCard } from "./pages.js";
import { programsCard } from "./programs.js";
import { tab } from "./tabs.js";

/** @param {import("../model/session.js").Session} session */
export function contentTab(session) {
  const programs = programsCard(session);
  const { screen, status } = liveScreen(session.app, session.sign.entity_id, programs.showCover);
  const root = element(
    "div",
    { class: "view stack" },
    session.sign.checked ? "" : offerCheck(session),
    element("ha-card", { class: "now" }, element("div", { class: "card" }, screen, status)),
    element("div", { class: "columns" }, pagesCard(session), programs.root),
  );
  return tab(session, "content", root, undoTools(session.programs, { onlyIfUseful: true }));
}
