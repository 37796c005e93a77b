// Text whose words have colours, and the markup that says the same to the sign.

/**
 * @typedef {object} ColoredText
 * @property {string} text
 * @property {string[]} colors For each UTF-16 unit; "" is the item's own colour.
 * @property {boolean} [verbatim] It has tags that we cannot show, so it is edited as written.
 */

const TAG = /(<(?:p|\/(?:size|color|font)|(?:size|color|font|align) *=[^<>\r\n]{1,64})>)/gi;
const COLOR = /^<(?:\/color|color=(#?\w+))>$/i;
/** @type {Record<string, string>} */
const ESCAPES = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };

/**
 * @param {string} text
 * @returns {ColoredText}
 */
const uncolored = (text) => ({ text, colors: Array(text.length).fill("") });

/**
 * @param {string} message
 * @param {unknown} markup
 * @returns {ColoredText}
 */
export function readColors(message, markup) {
  if (!markup) return uncolored(message);
  const read = uncolored("");
  let color = "";
  for (const [index, part] of message.split(TAG).entries()) {
    if (index % 2) {
      const tag = COLOR.exec(part);
      if (!tag) return { ...uncolored(message), verbatim: true };
      color = tag[1] ?? "";
    } else {
      const words = part.replace(/&(?:lt|gt|amp);/g, (escape) => ESCAPES[escape]);
      read.text += words;
      read.colors.push(...Array(words.length).fill(color));
    }
  }
  // A template may build a tag, which must not be escaped.
  const built = /\{[{%]/.test(message) && /<\/?(color|size|font|align)/i.test(read.text);
  return built ? { ...uncolored(message), verbatim: true } : read;
}

/**
 * Returns the stretches of one colour.
 * @param {ColoredText} colored
 */
export function runsOf({ text, colors }) {
  /** @type {{ words: string, color: string }[]} */
  const runs = [];
  for (const [index, color] of colors.entries()) {
    const last = runs.at(-1);
    if (last?.color === color) last.words += text[index];
    else runs.push({ words: text[index], color });
  }
  return runs;
}

/**
 * Returns the fields for a text. What was typed stays text, even if it looks like a tag.
 * @param {ColoredText} colored
 */
export function writeColors(colored) {
  if (colored.verbatim) return { message: colored.text, markup: true };
  if (!colored.colors.some(Boolean)) return { message: colored.text, markup: undefined };
  const parts = runsOf(colored).map(({ words, color }) => {
    const literal = words
      .replace(/&(?=lt;|gt;|amp;)/g, "&amp;")
      .replace(TAG, (tag) => `&lt;${tag.slice(1)}`);
    return color ? `<color=${color}>${literal}</color>` : literal;
  });
  return { message: parts.join(""), markup: true };
}

/**
 * Carries the colours over an edit. What is typed takes the colour of what it replaces or follows.
 * @param {ColoredText} before
 * @param {string} text
 * @param {number} caret Where the edit ended.
 * @returns {ColoredText}
 */
export function edited(before, text, caret) {
  const shorter = Math.min(text.length, before.text.length);
  let kept = 0;
  while (kept < Math.min(shorter, text.length - caret)) {
    if (text.at(-1 - kept) !== before.text.at(-1 - kept)) break;
    kept++;
  }
  let start = 0;
  while (start < shorter - kept && text[start] === before.text[start]) start++;
  const removed = before.text.length - kept - start;
  const color = before.colors[removed ? start : start - 1] ?? "";
  const added = Array(text.length - kept - start).fill(color);
  return { ...before, text, colors: before.colors.toSpliced(start, removed, ...added) };
}

/**
 * @param {ColoredText} colored
 * @param {number} start
 * @param {number} end
 * @param {string} color
 * @returns {ColoredText}
 */
export const painted = (colored, start, end, color) => ({
  ...colored,
  colors: [...colored.colors].fill(color, start, end),
});
