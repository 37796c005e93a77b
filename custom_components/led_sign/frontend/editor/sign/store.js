// "Store on the sign": what it will replace, the consent, and the progress of the write.

import { element, setText } from "../../dom.js";
import { formatList, formatNumber, formatPercent } from "../../formats.js";
import { explain, t } from "../../strings.js";
import { choose, openDialog, settleConflict } from "../dialog.js";
import { alert } from "../home-assistant.js";
import { following, whileShown } from "../lifetime.js";
import { itemAt, placesOf, toData } from "../model/design.js";
import { missingField } from "../model/items.js";

/** @import { Hass } from "../../types.js" */
/** @import { Session } from "../model/session.js" */
/** @import { Errors, Fields, StoredProgram } from "../types.js" */

/**
 * @param {Hass} hass
 * @param {number} bytes
 */
export function formatBytes(hass, bytes) {
  const [unit, size] = bytes < 1e6 ? ["kilobyte", 1e3] : ["megabyte", 1e6];
  const amount = Math.ceil((10 * bytes) / size) / 10;
  return formatNumber(hass, amount, { style: "unit", unit });
}

/** @param {{ name: string }} program One without a name has a number, or a numbered file. */
export function programName({ name }) {
  const number = /^(\d+?)(?:0000\.lpb)?$/i.exec(name)?.[1];
  return number ? t("editor_program_number", { number: Number(number) }) : name;
}

/**
 * Holds a dialog with the progress open while the controller is at work, and tells of a failure.
 * @param {Session} session
 * @param {string} title
 * @param {() => Promise<Fields>} work
 */
export async function withProgress(session, title, work) {
  const { app } = session;
  const bar = element("progress", { max: 100, "aria-label": title });
  const words = element("p", { class: "quiet" });
  function update() {
    const { percent } = session;
    // The last transfer left it at 100.
    if (percent === null || percent === 100) return;
    bar.value = percent;
    setText(words, t("editor_progress", { percent: formatPercent(app.hass, percent) }));
  }
  const body = element("div", { class: "stack tight" }, bar, words);
  const dialog = openDialog(app, title, whileShown(body, following(session, update)));
  dialog.addEventListener("cancel", (event) => event.preventDefault());
  try {
    return await work().finally(() => dialog.close());
  } catch (error) {
    await choose(app, t("editor_failed"), [alert("error", await explain(app.hass, error))]);
    return undefined;
  }
}

/**
 * @param {Session} session
 * @param {Fields} plan The answer of a dry run.
 */
function describePlan({ app: { hass } }, plan) {
  const size = (/** @type {number} */ bytes) => formatBytes(hass, bytes);
  const { programs: stored, replaced } = /** @type {Record<string, StoredProgram[]>} */ (plan);
  const rows = stored.map((program) =>
    element(
      "li",
      {},
      element("span", {}, program.name),
      element("span", { class: "quiet" }, size(program.size ?? 0)),
    ),
  );
  const names = (/** @type {boolean} */ ours) =>
    formatList(hass, replaced.filter((program) => program.ours === ours).map(programName));
  const space = { needed: size(plan.needed), free: size(plan.free_space ?? 0) };
  const known = plan.free_space !== null;
  return [
    element("p", {}, t("editor_store_text")),
    element("ul", { class: "sizes" }, ...rows),
    plan.fits
      ? element(
          "p",
          { class: "quiet" },
          t(known ? "editor_store_space" : "editor_store_needs", space),
        )
      : alert("error", t("editor_store_full", space)),
    names(true) && element("p", {}, t("editor_store_replaces", { names: names(true) })),
    names(false) && alert("warning", t("editor_store_replaces_foreign", { names: names(false) })),
    ...plan.warnings.map((/** @type {string} */ warning) => alert("warning", warning)),
    plan.can_back_up
      ? element("p", { class: "quiet" }, t("editor_store_backup"))
      : alert("error", t("editor_store_no_backup")),
  ];
}

/**
 * Says what is wrong, and offers to open the program that has the mistake.
 * @param {Session} session
 * @param {Errors} errors By paths such as `programs.2.color`.
 */
async function refuse(session, errors) {
  const [[path, cause]] = Object.entries(errors);
  const number = Number(path.split(".")[1]);
  const name = session.programs.value[number - 1]?.settings.name;
  const words = alert("error", name ? `${name}: ${cause}` : cause);
  const open = number ? [{ value: "open", label: t("editor_edit") }] : [];
  if (await choose(session.app, t("editor_failed"), [words], ...open)) {
    session.app.go(session.path("program", number));
  }
  return false;
}

/**
 * Resolves with whether the programs are now on the sign.
 * @param {Session} session
 * @returns {Promise<boolean>}
 */
export async function storePrograms(session) {
  const { app, sign, programs: edited } = session;
  const unfinished = edited.value.findIndex((d) =>
    placesOf(d).some((p) => missingField(itemAt(d, p))),
  );
  if (unfinished >= 0)
    return refuse(session, { [`programs.${unfinished + 1}`]: t("editor_unfinished") });

  const programs = edited.value.map((design) => toData(design, sign));
  const plan = await withProgress(session, t("editor_checking"), () =>
    session.ask("programs/check", { programs }),
  );
  if (!plan || plan.errors) return Boolean(plan) && refuse(session, plan?.errors);
  const unsafe = !plan.can_back_up;
  const label = t(unsafe ? "editor_store_anyway" : "editor_store");
  const consent = { value: "store", label, danger: unsafe, disabled: !plan.fits };
  if (
    !(await choose(
      app,
      t("editor_store_title", { name: sign.name }),
      describePlan(session, plan),
      consent,
    ))
  ) {
    return false;
  }

  const request = { programs, revision: session.revision, without_backup: unsafe };
  const answer = await withProgress(session, t("editor_storing"), () =>
    session.ask("programs/store", request),
  );
  if (!answer || answer.errors) return Boolean(answer) && refuse(session, answer?.errors);
  session.receive({ stored: answer.stored });
  const whose = answer.conflict
    ? await settleConflict(app, t("editor_conflict_programs"))
    : "theirs";
  if (whose === "theirs") session.revertPrograms();
  if (whose === "mine") {
    session.revision = answer.stored.revision;
    return storePrograms(session);
  }
  if (!answer.conflict) app.toast([t("editor_stored_done"), ...answer.warnings].join(" "));
  return !answer.conflict;
}
