// The ready-made layouts, and the geometry of regions that are placed freely.

import { wholeBox } from "./design.js";
import { same } from "./history.js";
import { missingField, newItem, sortOf } from "./items.js";

/** @import { Box, Design, Region, Size } from "../types.js" */

/**
 * @param {Box} box
 * @param {number} width
 */
const columns = (box, width) => [
  { ...box, width },
  { ...box, x: box.x + width, width: box.width - width },
];

/**
 * @param {Box} box
 * @param {number} height
 */
const rows = (box, height) => [
  { ...box, height },
  { ...box, y: box.y + height, height: box.height - height },
];

/** @param {number} length */
const half = (length) => Math.max(1, Math.floor(length / 2));

/** @type {Record<string, (box: Box) => Box[]>} */
export const LAYOUTS = {
  whole: (box) => [box],
  two_lines: (box) => rows(box, half(box.height)),
  picture_text: (box) => columns(box, Math.min(box.height, half(box.width))),
  side_by_side: (box) => columns(box, half(box.width)),
};

/** @param {Region} region */
const isPicture = ({ items }) => sortOf(items[0]) === "picture";

/**
 * Returns the name of the layout that a design has, if any.
 * @param {Design} design
 * @param {Size} panel
 */
export function layoutOf({ regions }, panel) {
  const boxes = regions.map(({ box }) => box);
  const fitting = Object.keys(LAYOUTS).filter((name) =>
    same(LAYOUTS[name](wholeBox(panel)), boxes),
  );
  // On a panel twice as wide as high, two layouts have the same boxes.
  return fitting.at(isPicture(regions[0]) ? 0 : -1);
}

/**
 * Moves the content into a layout. Where there is too much, empty regions and pictures give way.
 * @param {Design} design
 * @param {string} name
 * @param {Size} panel
 * @returns {Design}
 */
export function withLayout(design, name, panel) {
  const boxes = LAYOUTS[name](wholeBox(panel));
  const filled = design.regions.filter(({ items }) => !missingField(items[0]));
  const present = filled.length ? filled : design.regions;
  const words = present.filter((region) => !isPicture(region));
  let contents = (present.length > boxes.length && words.length ? words : present).map(
    (r) => r.items,
  );
  if (name === "picture_text") {
    contents = [present.find(isPicture)?.items ?? [newItem("picture")], words[0]?.items];
  }
  const regions = boxes.map((box, index) => ({ box, items: contents[index] ?? [newItem("text")] }));
  return { ...design, regions };
}

/**
 * Makes room for one more region, by halving another.
 * @param {Design} design
 * @param {number} index
 * @returns {Design}
 */
export function withSplit(design, index) {
  const { box, items } = design.regions[index];
  const [kept, freed] = LAYOUTS[box.width > box.height ? "side_by_side" : "two_lines"](box);
  const added = { box: freed, items: [newItem("text")] };
  return { ...design, regions: [...design.regions.with(index, { box: kept, items }), added] };
}

/**
 * @param {number} value
 * @param {number} lowest
 * @param {number} highest
 */
export const clamp = (value, lowest, highest) => Math.max(lowest, Math.min(highest, value));

/**
 * Moves a box, or only some of its edges, and keeps it on the panel.
 * @param {Box} box
 * @param {string} edges Any of "nesw", or "" for the whole box.
 * @param {number} across
 * @param {number} down
 * @param {Size} panel
 * @returns {Box}
 */
export function dragged({ x, y, width, height }, edges, across, down, panel) {
  if (!edges) {
    x = clamp(x + across, 0, panel.width - width);
    return { x, y: clamp(y + down, 0, panel.height - height), width, height };
  }
  let [right, bottom] = [x + width, y + height];
  if (edges.includes("w")) x = clamp(x + across, 0, right - 1);
  if (edges.includes("n")) y = clamp(y + down, 0, bottom - 1);
  if (edges.includes("e")) right = clamp(right + across, x + 1, panel.width);
  if (edges.includes("s")) bottom = clamp(bottom + down, y + 1, panel.height);
  return { x, y, width: right - x, height: bottom - y };
}
