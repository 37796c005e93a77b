// The choice of a layout, and the place of the selected region.

import { element } from "../../dom.js";
import { t } from "../../strings.js";
import { choices } from "../controls/choices.js";
import { form, picker, wholeNumber } from "../controls/form.js";
import { button, card } from "../home-assistant.js";
import { errorsUnder, withRegion } from "../model/design.js";
import { LAYOUTS, layoutOf, withLayout, withSplit } from "../model/layouts.js";
import { placeOver } from "./grid.js";

/** @import { Change } from "../types.js" */
/** @import { Editing } from "./editing.js" */

const SAMPLE = { x: 0, y: 0, width: 64, height: 22 };

/** @param {string} name */
function sketch(name) {
  const parts = LAYOUTS[name](SAMPLE).map((box) => {
    const part = element("i");
    placeOver(part, box, SAMPLE);
    return part;
  });
  return element("span", { class: "sketch" }, ...parts);
}

/** @param {Editing} editing */
export function layoutCard(editing) {
  const { app, sign } = editing.session;
  const options = Object.keys(LAYOUTS).map((value) => {
    return { value, label: t(`editor_layout_${value}`), symbol: sketch(value) };
  });
  const choose = (/** @type {string} */ name) =>
    editing.change(withLayout(editing.design, name, sign));
  const layouts = choices(t("editor_layout"), options, choose, "tiles");

  function add() {
    editing.change(withSplit(editing.design, editing.place.region));
    editing.select(editing.design.regions.length - 1);
  }

  function remove() {
    const { design, place } = editing;
    editing.change({ ...design, regions: design.regions.toSpliced(place.region, 1) });
  }

  /** @type {Change} */
  function move(patch, group) {
    const { design, place } = editing;
    // A box that is being typed into is empty for a moment.
    if (Object.values(patch).includes(undefined)) return;
    const box = { ...design.regions[place.region].box, ...patch };
    editing.change(withRegion(design, place.region, { box }), group);
  }

  const position = form(
    [
      picker(app, "x", wholeNumber(0, sign.width - 1)),
      picker(app, "y", wholeNumber(0, sign.height - 1)),
      picker(app, "width", wholeNumber(1, sign.width)),
      picker(app, "height", wholeNumber(1, sign.height)),
    ],
    move,
    "row numbers",
  );
  const adder = button(t("editor_add_region"), add, { symbol: "mdi:plus" });
  const remover = button(t("editor_remove_region"), remove, { danger: true });
  const hint = element("p", { class: "hint" }, t("editor_drag_hint", { limit: sign.max_regions }));
  const actions = element("div", { class: "wrap" }, adder, remover);

  return {
    root: card(t("editor_layout"), "", layouts.root, position.root, hint, actions),
    show() {
      const { design, place, errors } = editing;
      const { box } = design.regions[place.region];
      const layout = layoutOf(design, sign);
      layouts.show(layout);
      position.root.hidden = layout === "whole";
      position.show(box, errorsUnder(errors, `regions.${place.region + 1}.`));
      adder.disabled = design.regions.length >= sign.max_regions || box.width * box.height < 2;
      remover.hidden = design.regions.length < 2;
    },
  };
}
