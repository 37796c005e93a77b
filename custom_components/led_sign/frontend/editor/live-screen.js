// What a sign shows at this moment.

import { element, setText } from "../dom.js";
import { follow } from "../feed.js";
import { Screen } from "../screen.js";
import { t } from "../strings.js";
import { whileShown } from "./lifetime.js";

/** @import { Board, Parts } from "../types.js" */
/** @import { App } from "./types.js" */

const CAPTIONED = ["program", "off", "offline", "unavailable"];

/**
 * @param {Screen} screen
 * @returns {import("./lifetime.js").Start}
 */
export const playing = (screen) => () => {
  screen.connect();
  return () => screen.disconnect();
};

/**
 * Returns the screen, and a line that says what it is.
 * @param {App} app
 * @param {string} entityId
 * @param {(board: Board) => void} onBoard
 */
export function liveScreen(app, entityId, onBoard = () => {}) {
  const screen = new Screen();
  const status = element("p", { class: "status quiet" });
  /** @type {Parts} */
  const known = {};

  /** @param {Parts} parts */
  function receive(parts) {
    const { board, film } = Object.assign(known, parts);
    if (parts.sign) screen.setSize(parts.sign);
    if (parts.film !== undefined) screen.show(parts.film);
    if (!board) return;
    const words = t(`card_status_${board.status}`);
    const explained = CAPTIONED.includes(board.status) && !(board.status === "program" && film);
    status.dataset.status = board.status;
    setText(status, words);
    screen.describe(
      t("card_screen", { text: board.text || words }),
      explained ? t(`card_caption_${board.status}`) : "",
    );
    onBoard(board);
  }

  const unavailable = () => receive({ board: { status: "unavailable", text: "", messages: [] } });
  const feed = () => follow(app.hass.connection, entityId, receive, unavailable);
  return { screen: whileShown(screen.root, playing(screen), feed), status };
}
