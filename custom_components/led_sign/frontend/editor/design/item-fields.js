// The form of each sort of item.

import { optionName, t } from "../../strings.js";
import { captioned, choices } from "../controls/choices.js";
import { colorField } from "../controls/colors.js";
import { ANY_NUMBER, dropdown, picker, row, section, wholeNumber } from "../controls/form.js";
import { pictureField } from "../controls/picture.js";
import { thresholdsField } from "../controls/thresholds.js";
import { wordsField } from "../controls/words.js";
import { isBlank, isTemplate, sortOf } from "../model/items.js";

/** @import { Sort } from "../model/items.js" */
/** @import { Session } from "../model/session.js" */
/** @import { Field, Fields, Kind } from "../types.js" */

const COMMON_EFFECTS = ["draw", "scroll_left", "continuous_scroll_left", "scroll_up", "flicker"];
const TEXT = { text: {} };
const SWITCH = { boolean: {} };
const NO_ICON = "none";

/**
 * Returns the sorts that a page or a program can show on a sign.
 * @param {Session} session
 * @param {Kind} kind
 * @returns {Sort[]}
 */
export function sortsFor({ sign }, kind) {
  if (kind === "page") return ["text", "entity", "picture", "clock", "countdown"];
  /** @type {Sort[]} */
  const variable = sign.features.includes("variables") ? ["variable"] : [];
  return ["text", "picture", "clock", "countdown", "reading", ...variable];
}

/** @param {Session} session */
function effectField({ app, sign }) {
  const rare = sign.effects.filter((effect) => !COMMON_EFFECTS.includes(effect));
  rare.sort((a, b) => optionName("effect", a).localeCompare(optionName("effect", b)));
  const common = COMMON_EFFECTS.filter((effect) => sign.effects.includes(effect));
  return picker(app, "effect", dropdown(["auto", ...common, ...rare], "effect"), {
    read: ({ effect }) => effect ?? "auto",
    write: (effect) => ({ effect: effect === "auto" ? undefined : effect }),
  });
}

/** @returns {Field} */
const displayField = () => ({
  names: ["bar", "chart"],
  build(change) {
    const symbols = { value: "mdi:numeric", bar: "mdi:gauge", chart: "mdi:chart-line" };
    const options = Object.entries(symbols).map(([value, symbol]) => {
      return { value, symbol, label: t(`editor_display_${value}`) };
    });
    const { root, show } = choices(t("editor_display"), options, (value) =>
      change({ bar: value === "bar" || undefined, chart: value === "chart" || undefined }),
    );
    return {
      root: captioned(t("editor_display"), root),
      show: ({ bar, chart }) => show((chart && "chart") || (bar && "bar") || "value"),
    };
  },
});

/**
 * @param {Session} session
 * @param {Fields} item
 * @returns {[Field[], Field[]]} The usual fields, and the rarer ones.
 */
function entityFields({ app, sign }, item) {
  const ranged = { when: (/** @type {Fields} */ { bar, chart }) => bar || chart };
  const usual = [
    picker(
      app,
      "entity",
      { entity: item.domains ? { filter: { domain: item.domains } } : {} },
      {
        write: (entity) => ({ entity: entity ?? "", attribute: undefined }),
      },
    ),
    row(
      picker(app, "message", TEXT, {
        label: t("editor_field_label"),
        helper: t("editor_label_hint", { value: "{value}" }),
      }),
      picker(app, "icon", { icon: {} }, { when: ({ icon }) => icon !== NO_ICON }),
    ),
    colorField(sign),
    thresholdsField(app, sign),
    displayField(),
    row(
      picker(app, "min", ANY_NUMBER, ranged),
      picker(app, "max", ANY_NUMBER, ranged),
      picker(app, "hours", wholeNumber(1, 744), { placeholder: 24, when: ({ chart }) => chart }),
    ),
  ];
  const rare = [
    picker(
      app,
      "attribute",
      { attribute: {} },
      {
        context: ({ entity }) => ({ filter_entity: entity }),
        when: ({ entity }) => entity,
      },
    ),
    picker(app, "title", TEXT, { label: t("editor_field_entity_name") }),
    picker(app, "hide_icon", SWITCH, {
      read: ({ icon }) => icon === NO_ICON,
      write: (hidden) => ({ icon: hidden ? NO_ICON : undefined }),
    }),
  ];
  return [usual, rare];
}

/** @param {Session} session */
function countdownFields({ app }) {
  const nameIn = (/** @type {Fields} */ item) =>
    item.count_up === undefined ? "countdown" : "count_up";
  const moment = picker(
    app,
    "countdown",
    { datetime: {} },
    {
      read: (item) => item[nameIn(item)],
      write: (value, item) => ({ [nameIn(item)]: value ?? "" }),
    },
  );
  const direction = picker(app, "count_up", SWITCH, {
    read: (item) => nameIn(item) === "count_up",
    write: (up, item) => {
      const value = item[nameIn(item)];
      return { countdown: up ? undefined : value, count_up: up ? value : undefined };
    },
  });
  return [
    { ...moment, names: ["countdown", "count_up"] },
    { ...direction, names: [] },
  ];
}

/**
 * @param {Session} session
 * @param {Fields} item
 * @returns {[Field[], Field[]]} The usual fields, and the rarer ones.
 */
function contentFields(session, item) {
  const { app, sign } = session;
  const caption = picker(app, "message", TEXT, { label: t("editor_field_label") });
  const fit = picker(app, "fit", dropdown(["zoom", "center", "stretch", "tile"], "fit"));
  switch (sortOf(item)) {
    case "entity":
      return entityFields(session, item);
    case "picture":
      return [[pictureField(app)], [fit, picker(app, "dither", SWITCH)]];
    case "countdown":
      return [[...countdownFields(session), caption, colorField(sign)], []];
    case "variable": {
      const write = (/** @type {unknown} */ variable) => ({ variable: variable ?? "" });
      return [[picker(app, "variable", wholeNumber(1, 100), { write }), colorField(sign)], []];
    }
    case "reading": {
      const names = (/** @type {string} */ name) => t(`editor_reading_${name}`);
      const readings = dropdown(["celsius", "fahrenheit", "humidity"], names);
      return [
        [picker(app, "reading", readings, { required: true }), caption, colorField(sign)],
        [],
      ];
    }
    case "clock": {
      const read = (/** @type {Fields} */ { clock }) => (clock === true ? "time" : clock);
      const format = picker(app, "clock", dropdown(sign.clocks, "clock"), { required: true, read });
      return [[format, colorField(sign)], []];
    }
    default: {
      const picture = pictureField(app, ({ image }) => !isBlank(image));
      const icon = picker(app, "icon", { icon: {} });
      return [[wordsField(sign), icon, picture], [picker(app, "title", TEXT)]];
    }
  }
}

/**
 * @param {Session} session
 * @param {Kind} kind
 * @param {Fields} item
 * @returns {Field[]}
 */
export function itemFields(session, kind, item) {
  const { app, sign } = session;
  const sort = sortOf(item);
  const [usual, rare] = contentFields(session, item);
  const size = picker(app, "size", wholeNumber(1, sign.height, "px"));
  const speed = picker(app, "speed", wholeNumber(1, 10), { placeholder: 5 });
  if (isTemplate(item.color)) usual.push({ ...picker(app, "color", TEXT), names: [] });
  if (sort === "text" || sort === "entity") {
    rare.push(
      row(
        picker(app, "align", dropdown(["left", "center", "right"], "align")),
        picker(app, "valign", dropdown(["top", "middle", "bottom"], "valign")),
      ),
      row(size, picker(app, "font", dropdown(session.typefaces, String))),
    );
  } else if (sort !== "picture") {
    rare.push(size);
  }
  const stay = picker(app, "stay", wholeNumber(0, 65535, "s"), { placeholder: 5 });
  return [
    ...usual,
    row(effectField(session), ...(kind === "program" ? [stay] : [])),
    section(t("editor_more_options"), [...rare, speed]),
  ];
}
