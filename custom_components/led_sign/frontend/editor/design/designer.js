// The view in which a page or a program is edited.

import { element, setText } from "../../dom.js";
import { t } from "../../strings.js";
import { form, reasonsFor } from "../controls/form.js";
import { alert, card } from "../home-assistant.js";
import { following, listening, whileShown } from "../lifetime.js";
import { pathTo } from "../model/design.js";
import { contentCard } from "./content.js";
import { layoutCard } from "./layout.js";
import { settingsFields } from "./settings-fields.js";
import { stage } from "./stage.js";

/** @import { Editing } from "./editing.js" */

/**
 * @param {Editing} editing
 * @param {HTMLElement[]} actions The buttons that end the editing.
 */
export function designer(editing, ...actions) {
  const { session, kind } = editing;
  const preview = stage(editing);
  const layout = layoutCard(editing);
  const content = contentCard(editing);
  const fields = settingsFields(session.app, kind);
  const settings = form(fields, (patch, group) => {
    const { design } = editing;
    editing.change({ ...design, settings: { ...design.settings, ...patch } }, group);
  });
  // For mistakes that belong to no field in view.
  const others = alert("error");

  function update() {
    const { design, place, errors } = editing;
    preview.show();
    layout.show();
    settings.show(design.settings, errors);
    const start = pathTo(design, session.sign, place);
    const shown = reasonsFor(errors, [
      ...content.show().map((name) => start + name),
      ...["x", "y", "width", "height"].map((name) => `regions.${place.region + 1}.${name}`),
      ...fields.flatMap(({ names }) => names),
    ]);
    const rest = reasonsFor(errors, Object.keys(errors)).filter(
      (reason) => !shown.includes(reason),
    );
    setText(others, rest.join(" "));
    others.hidden = !rest.length;
  }

  function reveal() {
    const mistake = root.querySelector(".mistake:not(:empty)")?.parentElement ?? others;
    mistake.scrollIntoView({ block: "center" });
    /** @type {HTMLElement | null} */ (mistake.querySelector("textarea, ha-selector"))?.focus();
  }

  const root = element(
    "div",
    { class: "view designer" },
    element("div", { class: "stack beside" }, preview.root, others, ...preview.notes, layout.root),
    element(
      "div",
      { class: "stack" },
      content.root,
      card(t(`editor_settings_${kind}`), "", settings.root),
    ),
    element("div", { class: "actions" }, ...actions),
  );
  return whileShown(
    root,
    following(editing, update),
    listening(editing.history, "change", () => editing.tell()),
    listening(editing, "mistake", reveal),
  );
}
