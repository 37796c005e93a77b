// Turns the fields of a page or a program into a design, and back.

import { same } from "./history.js";
import { isBlank, withoutBlanks } from "./items.js";

/** @import { Box, Design, Errors, Fields, Place, Size } from "../types.js" */

const SETTINGS = ["name", "seconds", "condition", "enabled", "schedule", "repeat", "play_time"];

/**
 * @param {Fields} fields
 * @param {(name: string) => boolean} keep
 * @returns {Fields}
 */
const only = (fields, keep) =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => keep(name)));

/**
 * @param {Size} panel
 * @returns {Box}
 */
export const wholeBox = ({ width, height }) => ({ x: 0, y: 0, width, height });

/**
 * Hands what a parent sets, such as its colour, down to its regions or items.
 * @param {Fields} parent
 * @param {string} name
 * @returns {Fields[]}
 */
function children({ ...parent }, name) {
  const listed = [parent[name] ?? []].flat();
  delete parent[name];
  return listed.length ? listed.map((child) => ({ ...parent, ...withoutBlanks(child) })) : [parent];
}

/**
 * @param {Fields} data
 * @param {Size} panel
 * @returns {Design}
 */
export function toDesign(data, panel) {
  const content = withoutBlanks(only(data, (name) => !SETTINGS.includes(name)));
  const regions = children(content, "regions").map(({ x = 0, y = 0, width, height, ...rest }) => ({
    box: {
      x: Number(x),
      y: Number(y),
      width: Number(width ?? Math.max(1, panel.width - x)),
      height: Number(height ?? Math.max(1, panel.height - y)),
    },
    items: children(rest, "items"),
  }));
  return { settings: only(data, (name) => SETTINGS.includes(name)), regions };
}

/**
 * A design of one region without a box outlives a change of the panel's size.
 * @param {Design} design
 * @param {Size} panel
 */
const isPlain = ({ regions }, panel) =>
  regions.length === 1 && same(regions[0].box, wholeBox(panel));

/**
 * @param {Design} design
 * @param {Size} panel
 * @returns {Fields}
 */
export function toData(design, panel) {
  const contents = design.regions.map(({ items }) => {
    // `domains` only narrows the entity picker.
    const written = items.map((item) => withoutBlanks({ ...item, domains: undefined }));
    return written.length > 1 ? { items: written } : written[0];
  });
  const regions = contents.map((content, index) => ({ ...design.regions[index].box, ...content }));
  const schedule = withoutBlanks(design.settings.schedule ?? {});
  const settings = { ...design.settings, schedule: isBlank(schedule) ? undefined : schedule };
  return { ...withoutBlanks(settings), ...(isPlain(design, panel) ? contents[0] : { regions }) };
}

/**
 * Returns how the server's paths to an item's fields begin, such as "regions.2.".
 * @param {Design} design
 * @param {Size} panel
 * @param {Place} place
 */
export function pathTo(design, panel, { region, item }) {
  const outer = isPlain(design, panel) ? "" : `regions.${region + 1}.`;
  return outer + (design.regions[region].items.length > 1 ? `items.${item + 1}.` : "");
}

/**
 * Returns the mistakes whose path begins so, by the rest of their path.
 * @param {Errors} errors
 * @param {string} start
 * @returns {Errors}
 */
export const errorsUnder = (errors, start) =>
  Object.fromEntries(
    Object.entries(errors)
      .filter(([path]) => path.startsWith(start))
      .map(([path, reason]) => [path.slice(start.length), reason]),
  );

/**
 * @param {Design} design
 * @returns {Place[]}
 */
export const placesOf = ({ regions }) =>
  regions.flatMap(({ items }, region) => items.map((_, item) => ({ region, item })));

/**
 * @param {Design} design
 * @param {Place} place
 */
export const itemAt = ({ regions }, { region, item }) => regions[region].items[item];

/**
 * @param {Design} design
 * @param {number} index
 * @param {Partial<Design["regions"][number]>} patch
 * @returns {Design}
 */
export const withRegion = (design, index, patch) => ({
  ...design,
  regions: design.regions.with(index, { ...design.regions[index], ...patch }),
});

/**
 * @param {Design} design
 * @param {Place} place
 * @param {Fields} fields
 */
export const withItem = (design, { region, item }, fields) =>
  withRegion(design, region, { items: design.regions[region].items.with(item, fields) });

/**
 * @param {Design} design
 * @param {(item: Fields) => Fields} change
 * @returns {Design}
 */
export const withEachItem = (design, change) => ({
  ...design,
  regions: design.regions.map(({ box, items }) => ({ box, items: items.map(change) })),
});

/**
 * @template T
 * @param {T[]} list
 * @param {number} from
 * @param {number} to
 */
export const moved = (list, from, to) => list.toSpliced(from, 1).toSpliced(to, 0, list[from]);
