// A value with its earlier versions. It fires `change`.

const GROUP_MS = 1500;
const MOST_STEPS = 200;

/**
 * Compares as JSON, whatever the order of the keys.
 * @param {unknown} one
 * @param {unknown} other
 * @returns {boolean}
 */
export function same(one, other) {
  if (!one || !other || typeof one !== "object" || typeof other !== "object") return one === other;
  const [a, b] = /** @type {Record<string, unknown>[]} */ ([one, other]);
  return Object.keys({ ...a, ...b }).every((key) => same(a[key], b[key]));
}

/** @template T */
export class History extends EventTarget {
  /** @type {T[]} */
  #past = [];
  /** @type {T[]} */
  #future = [];
  #group = "";
  #changedAt = 0;

  /** @param {T} value Never changed in place, here or by a caller. */
  constructor(value) {
    super();
    this.value = value;
    this.saved = value;
  }

  get dirty() {
    return !same(this.value, this.saved);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * @param {T} value
   * @param {string} group Quick changes of one group, such as typing, are one step.
   */
  change(value, group = "") {
    if (same(value, this.value)) return;
    const now = performance.now();
    if (!group || group !== this.#group || now - this.#changedAt > GROUP_MS) {
      this.#past = [...this.#past.slice(-MOST_STEPS), this.value];
    }
    this.#future = [];
    this.#changedAt = now;
    this.#set(value, group);
  }

  undo() {
    this.#step(this.#past, this.#future);
  }

  redo() {
    this.#step(this.#future, this.#past);
  }

  /**
   * Starts again from a value that is saved.
   * @param {T} value
   */
  reset(value) {
    this.#past = [];
    this.#future = [];
    this.saved = value;
    this.#set(value);
  }

  /**
   * @param {T[]} from
   * @param {T[]} to
   */
  #step(from, to) {
    if (!from.length) return;
    to.push(this.value);
    this.#set(/** @type {T} */ (from.pop()));
  }

  /** @param {T} value */
  #set(value, group = "") {
    this.value = value;
    this.#group = group;
    this.dispatchEvent(new Event("change"));
  }
}
