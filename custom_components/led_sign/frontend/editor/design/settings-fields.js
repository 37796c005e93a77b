// The form for a whole page or program: its name, and when it is shown.

import { t } from "../../strings.js";
import { picker, row, section, wholeNumber } from "../controls/form.js";
import { scheduleFields } from "../controls/schedule.js";
import { isBlank } from "../model/items.js";

/** @import { App, Field, Kind } from "../types.js" */

/**
 * @param {App} app
 * @param {Kind} kind
 * @returns {Field[]}
 */
export function settingsFields(app, kind) {
  const schedule = section(
    t("editor_schedule"),
    scheduleFields(app),
    (settings) => !isBlank(settings.schedule),
  );
  if (kind === "page") {
    const condition = picker(
      app,
      "condition",
      { template: {} },
      { helper: t("editor_condition_hint") },
    );
    return [
      row(
        picker(app, "name", { text: {} }, { helper: t("editor_name_hint") }),
        picker(app, "seconds", wholeNumber(1, 86400, "s"), { placeholder: 10 }),
      ),
      schedule,
      section(t("editor_field_condition"), [condition], (settings) => settings.condition),
    ];
  }
  // A turn lasts some rounds or some time, never both.
  const repeat = picker(app, "repeat", wholeNumber(1, 65535), {
    placeholder: 1,
    write: (value) => ({ repeat: value, play_time: undefined }),
  });
  const playTime = picker(app, "play_time", wholeNumber(1, 65535, "s"), {
    write: (value) => ({ play_time: value, repeat: undefined }),
  });
  return [picker(app, "name", { text: {} }), row(repeat, playTime), schedule];
}
