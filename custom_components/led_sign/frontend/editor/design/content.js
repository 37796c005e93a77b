// What the selected region shows.

import { element, iconButton } from "../../dom.js";
import { t } from "../../strings.js";
import { captioned, choices } from "../controls/choices.js";
import { form } from "../controls/form.js";
import { button, card } from "../home-assistant.js";
import { itemAt, moved, withItem, withRegion } from "../model/design.js";
import { SORTS, newItem, sortOf, wordsOf } from "../model/items.js";
import { itemFields, sortsFor } from "./item-fields.js";

/** @import { Sort } from "../model/items.js" */
/** @import { Change, Control, Fields, Place } from "../types.js" */
/** @import { Editing } from "./editing.js" */

/**
 * Returns a row of buttons that select among places. It is rebuilt only when their number changes.
 * @param {Editing} editing
 * @param {string} label
 */
function selector(editing, label) {
  const root = element("div");
  /** @type {Place[]} */
  let places = [];
  let row = choices(label, [], () => {});

  /**
   * @param {Place[]} present
   * @param {number} selected
   */
  function show(present, selected) {
    if (present.length !== places.length) {
      const options = present.map((_, index) => ({ value: String(index), label: "" }));
      row = choices(
        label,
        options,
        (i) => editing.select(places[+i].region, places[+i].item),
        "tabs",
      );
      root.replaceChildren(row.root);
    }
    places = present;
    for (const [index, place] of places.entries()) {
      const item = itemAt(editing.design, place);
      const words = wordsOf(editing.session.app.hass, item) || t(`editor_sort_${sortOf(item)}`);
      row.buttons[index].children[0].textContent = `${index + 1} · ${words}`;
      row.buttons[index].classList.toggle("wrong", Object.keys(editing.errorsAt(place)).length > 0);
    }
    row.show(String(selected));
    root.hidden = places.length < 2;
  }

  return { root, show };
}

/**
 * Returns the controls for items that take turns in one region of a stored program.
 * @param {Editing} editing
 */
function turns(editing) {
  const present = () => editing.design.regions[editing.place.region].items;

  /**
   * @param {Fields[]} items
   * @param {number} selected
   */
  function change(items, selected) {
    const { region } = editing.place;
    editing.change(withRegion(editing.design, region, { items }));
    editing.select(region, selected);
  }

  /** @param {number} step */
  const shift = (step) => () => {
    const { item } = editing.place;
    change(moved(present(), item, item + step), item + step);
  };
  const add = () => change([...present(), newItem("text", editing.item)], present().length);
  const remove = () => change(present().toSpliced(editing.place.item, 1), editing.place.item);
  const items = selector(editing, t("editor_turns"));
  const earlier = iconButton("mdi:arrow-left", t("editor_turn_earlier"), shift(-1));
  const later = iconButton("mdi:arrow-right", t("editor_turn_later"), shift(1));
  const remover = iconButton("mdi:delete-outline", t("editor_remove_turn"), remove);
  const adder = button(t("editor_add_turn"), add, { symbol: "mdi:plus" });
  const tools = element("div", { class: "wrap" }, adder, earlier, later, remover);

  return {
    root: captioned(t("editor_turns"), items.root, tools),
    show() {
      const { region, item } = editing.place;
      const count = present().length;
      items.show(
        present().map((_, index) => ({ region, item: index })),
        item,
      );
      for (const tool of [earlier, later, remover]) tool.hidden = count < 2;
      earlier.disabled = item === 0;
      later.disabled = item === count - 1;
    },
  };
}

/** @param {Editing} editing */
export function contentCard(editing) {
  const { session, kind } = editing;
  const regions = selector(editing, t("editor_regions"));
  const items = kind === "program" ? turns(editing) : undefined;
  const options = sortsFor(session, kind).map((value) => {
    return { value, label: t(`editor_sort_${value}`), symbol: SORTS[value] };
  });
  const sorts = choices(
    t("editor_sort"),
    options,
    (sort) => {
      if (sort === sortOf(editing.item)) return;
      const item = newItem(/** @type {Sort} */ (sort), editing.item);
      editing.change(withItem(editing.design, editing.place, item));
    },
    "tiles",
  );
  /** @type {Change} */
  const change = (patch, group) =>
    editing.change(withItem(editing.design, editing.place, { ...editing.item, ...patch }), group);
  const holder = element("div");
  /** @type {Control | undefined} */
  let control;
  /** @type {string[]} */
  let names = [];
  let built = "";

  return {
    root: card(t("editor_content"), "", regions.root, sorts.root, holder, items?.root ?? ""),
    /** Returns the fields whose mistakes it shows. */
    show() {
      const { design, place, item } = editing;
      if (built !== (built = JSON.stringify([place, sortOf(item), item.domains]))) {
        const fields = itemFields(session, kind, item);
        names = fields.flatMap((field) => field.names);
        control = form(fields, change);
        holder.replaceChildren(control.root);
      }
      regions.show(
        design.regions.map((_, region) => ({ region, item: 0 })),
        place.region,
      );
      items?.show();
      sorts.show(sortOf(item));
      control?.show(item, editing.errorsAt(place));
      return names;
    },
  };
}
