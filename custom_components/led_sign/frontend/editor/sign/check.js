// "Check my sign": one question at a time, about tests that the real sign shows.

import { element } from "../../dom.js";
import { Screen } from "../../screen.js";
import { explain, t } from "../../strings.js";
import { alert, button, card } from "../home-assistant.js";
import { listening, whileShown } from "../lifetime.js";
import { playing } from "../live-screen.js";
import { checkResult } from "./check-result.js";
import { fontsCard } from "./fonts.js";
import { tab } from "./tabs.js";
import { answerWords, questionWords } from "./trials.js";

/** @import { Film, Sign } from "../../types.js" */
/** @import { Session } from "../model/session.js" */
/** @import { Fields } from "../types.js" */

/** @param {Session} session */
export function offerCheck(session) {
  const start = Object.assign(button(t("editor_check_accept"), session.path("check")), {
    slot: "action",
  });
  return alert("info", t("editor_check_offer"), start);
}

/**
 * @param {Sign} sign
 * @param {Film} film
 */
function virtualPanel(sign, film) {
  const screen = new Screen();
  screen.setSize(sign);
  screen.describe(t("editor_preview"));
  screen.show(film);
  return whileShown(screen.root, playing(screen));
}

/**
 * @param {Session} session
 * @param {Fields} question
 */
function asking({ app, sign }, question) {
  const { subscription, number, total, consent, answers, film } = question;

  /** @param {string | null} answer */
  async function send(answer) {
    // Until the next test is on the sign.
    for (const choice of choices) choice.disabled = true;
    await app.attempt(() =>
      app.hass.callWS({ type: "led_sign/check/answer", subscription, answer }),
    );
  }

  /** @type {string[]} */
  const offered = answers;
  const choices = offered.map((value) =>
    button(answerWords(question, value), () => send(value), { look: "filled" }),
  );
  if (!consent) choices.push(button(t("editor_check_skip"), () => send(null)));
  const step = t("editor_check_step", { number, total });
  return [
    element("progress", { max: total, value: number - 1, "aria-label": step }),
    element("p", { class: "quiet" }, step),
    film ? virtualPanel(sign, film) : "",
    consent
      ? alert("warning", t("editor_check_consent"))
      : element("p", { class: "question" }, questionWords(question)),
    element("div", { class: "wrap" }, ...choices),
  ];
}

/** @param {Session} session */
export function checkTab(session) {
  const { app } = session;
  const body = element("div", { class: "stack", tabindex: -1, "aria-live": "polite" });
  const fonts = fontsCard(session);
  /** @type {Promise<(() => Promise<void>) | void> | undefined} */
  let running;

  /** @param {(Node | string)[]} children */
  function show(...children) {
    const hadFocus = body.matches(":focus-within");
    body.replaceChildren(...children);
    if (hadFocus || running) body.focus({ preventScroll: true });
    fonts.inert = Boolean(running);
  }

  // Ending the subscription puts the sign back as it was.
  function end() {
    running?.then((unsubscribe) => unsubscribe?.()).catch(() => {});
    running = undefined;
  }

  /** @param {(Node | string)[]} first */
  function rest(...first) {
    end();
    const label = t(
      first.length || session.sign.checked ? "editor_check_again" : "editor_check_start",
    );
    const starter = button(label, start, {
      look: first.length ? "plain" : "accent",
      symbol: "mdi:play",
    });
    show(
      ...(first.length ? first : [element("p", {}, t("editor_check_text"))]),
      element("footer", {}, starter),
    );
  }

  /** @param {Fields} event */
  function onEvent(event) {
    const stop = element(
      "footer",
      {},
      button(t("editor_check_stop"), () => rest(), { danger: true }),
    );
    if (event.step === "question") show(...asking(session, event), stop);
    else if (event.step === "reading")
      show(element("progress"), element("p", {}, t("editor_checking")), stop);
    else if (event.step === "failed")
      rest(alert("warning", event.message || t(`editor_check_failed_${event.reason}`)));
    else {
      session.sign.checked = Object.keys(event.answers).length > 0;
      rest(...checkResult(session, event));
    }
  }

  function start() {
    const request = { type: "led_sign/check/start", entry_id: session.entryId };
    /** @type {NonNullable<typeof running>} */
    const attempt = app.hass.connection
      .subscribeMessage((event) => running === attempt && onEvent(event), request, {
        resubscribe: false,
      })
      .catch(async (error) => rest(alert("error", await explain(app.hass, error))));
    running = attempt;
    onEvent({ step: "reading" });
  }

  rest();
  const interrupt = () => running && rest(alert("warning", t("editor_check_failed_error")));
  const connection = /** @type {any} */ (app.hass.connection);
  const root = element(
    "div",
    { class: "view slim stack" },
    card(t("editor_tab_check"), "", body),
    fonts,
  );
  return tab(
    session,
    "check",
    whileShown(root, () => interrupt, listening(connection, "disconnected", interrupt)),
  );
}
