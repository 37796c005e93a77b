// A design while it is edited: what is selected, and what is wrong. It fires `change`.

import { t } from "../../strings.js";
import { errorsUnder, itemAt, pathTo, placesOf, toData, withEachItem } from "../model/design.js";
import { missingField, orStandIn } from "../model/items.js";

/** @import { History } from "../model/history.js" */
/** @import { Session } from "../model/session.js" */
/** @import { Design, Errors, Kind, Place } from "../types.js" */

export class Editing extends EventTarget {
  /** @type {Place} */
  #place = { region: 0, item: 0 };
  /** @type {Errors} */
  #errors = {};
  #insists = false;
  #index;

  /**
   * @param {Session} session
   * @param {Kind} kind
   * @param {History<Design[]>} history
   * @param {number} index Which of the history's designs it is.
   */
  constructor(session, kind, history, index) {
    super();
    this.session = session;
    this.kind = kind;
    this.history = history;
    this.#index = index;
  }

  get design() {
    return this.history.value[this.#index];
  }

  /** The selection. An undo may have removed it, and then it is the nearest one. */
  get place() {
    const { regions } = this.design;
    const region = Math.min(this.#place.region, regions.length - 1);
    return { region, item: Math.min(this.#place.item, regions[region].items.length - 1) };
  }

  get item() {
    return itemAt(this.design, this.place);
  }

  /** What the server needs to draw it. */
  get draft() {
    const data = toData(withEachItem(this.design, orStandIn), this.session.sign);
    // A name makes no difference to the picture, but a program must have one.
    data.name = this.kind === "program" ? data.name || "?" : undefined;
    return { kind: this.kind, data, turn: this.place.item };
  }

  /** An empty field is a mistake only after an attempt to save. */
  get errors() {
    return this.#insists ? { ...this.#errors, ...this.#gaps() } : this.#errors;
  }

  set errors(errors) {
    this.#errors = errors;
    this.tell();
  }

  /** @param {Place} place */
  errorsAt(place) {
    return errorsUnder(this.errors, pathTo(this.design, this.session.sign, place));
  }

  /**
   * @param {Design} design
   * @param {string} [group]
   */
  change(design, group) {
    const step = group && JSON.stringify([this.#index, this.place, group]);
    this.history.change(this.history.value.with(this.#index, design), step);
  }

  /** @param {number} region */
  select(region, item = 0) {
    this.#place = { region, item };
    this.tell();
  }

  /** Returns whether every field that needs it is filled in. If not, it points one out. */
  insist() {
    this.#insists = true;
    this.pointOut(this.#gaps());
    return !Object.keys(this.#gaps()).length;
  }

  /**
   * Selects the first item that has one of these mistakes.
   * @param {Errors} errors
   */
  pointOut(errors) {
    const { design, session } = this;
    const wrong = placesOf(design).find(
      (place) => Object.keys(errorsUnder(errors, pathTo(design, session.sign, place))).length,
    );
    this.#place = wrong ?? this.#place;
    this.tell();
    if (Object.keys(errors).length) this.dispatchEvent(new Event("mistake"));
  }

  tell() {
    if (this.design) this.dispatchEvent(new Event("change"));
  }

  #gaps() {
    const { design, session } = this;
    /** @type {Errors} */
    const gaps = {};
    for (const place of placesOf(design)) {
      const name = missingField(itemAt(design, place));
      if (name) gaps[pathTo(design, session.sign, place) + name] = t("editor_missing");
    }
    if (this.kind === "program" && !design.settings.name?.trim()) gaps.name = t("editor_missing");
    return gaps;
  }
}
