// The end of the check: a correction of the panel, and the report.

import { element } from "../../dom.js";
import { t } from "../../strings.js";
import { dropdown, form, picker, row, wholeNumber } from "../controls/form.js";
import { alert, button } from "../home-assistant.js";

/** @import { Session } from "../model/session.js" */
/** @import { Fields } from "../types.js" */

const LONGEST_SIDE = 4096;

/**
 * @param {Session} session
 * @param {Fields} correction
 */
function offerCorrection({ app, entryId }, { size_is_wrong: sizeIsWrong, ...panel }) {
  const size = ["width", "height"].map((name) =>
    picker(app, name, wholeNumber(1, LONGEST_SIDE, "px"), { required: true }),
  );
  const colors = picker(app, "colors", dropdown(["red", "red_green", "rgb"], "colors"), {
    required: true,
  });
  const fields = form([...(sizeIsWrong ? [row(...size)] : []), colors], (patch) =>
    fields.show(Object.assign(panel, patch), {}),
  );
  fields.show(panel, {});
  const apply = () =>
    app.attempt(async () => {
      await app.hass.callWS({ type: "led_sign/check/correct", entry_id: entryId, ...panel });
      root.replaceChildren(alert("success", t("editor_check_corrected")));
    });
  const root = element(
    "div",
    { class: "stack" },
    alert("warning", t(sizeIsWrong ? "editor_check_wrong_size" : "editor_check_wrong_colors")),
    fields.root,
    element("div", {}, button(t("editor_check_correct"), apply, { look: "accent" })),
  );
  return root;
}

/** @param {Fields} report */
function download(report) {
  const file = new Blob([JSON.stringify(report, null, 2)], { type: "application/json" });
  const href = URL.createObjectURL(file);
  element("a", { href, download: "led-sign-report.json" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Session} session
 * @param {Fields} result
 */
export function checkResult(session, { correction, report }) {
  const save = button(t("editor_check_download"), () => download(report), {
    look: "filled",
    symbol: "mdi:download",
  });
  return [
    correction ? offerCorrection(session, correction) : alert("success", t("editor_check_done")),
    element("p", {}, t("editor_check_report")),
    element("div", {}, save),
  ];
}
