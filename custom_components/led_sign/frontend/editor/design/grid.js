// The regions' frames over the preview, to drag and resize by pointer or by keyboard.

import { element, setLabel } from "../../dom.js";
import { t } from "../../strings.js";
import { withRegion } from "../model/design.js";
import { dragged } from "../model/layouts.js";

/** @import { Box } from "../types.js" */
/** @import { Editing } from "./editing.js" */

const HANDLES = ["n", "e", "s", "w", "nw", "ne", "se", "sw"];
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {HTMLElement} node
 * @param {Box} box
 * @param {import("../types.js").Size} panel
 */
export function placeOver(node, box, panel) {
  Object.assign(node.style, {
    left: `${(100 * box.x) / panel.width}%`,
    top: `${(100 * box.y) / panel.height}%`,
    width: `${(100 * box.width) / panel.width}%`,
    height: `${(100 * box.height) / panel.height}%`,
  });
}

export class Grid {
  root = element("div", { class: "regions" });

  #editing;
  /** @type {HTMLElement[]} */
  #frames = [];
  /** @type {{ box: Box, edges: string, x: number, y: number } | undefined} */
  #drag;

  /** @param {Editing} editing */
  constructor(editing) {
    this.#editing = editing;
  }

  show() {
    const { design, place, session } = this.#editing;
    while (this.#frames.length > design.regions.length) this.#frames.pop()?.remove();
    for (const [index, { box }] of design.regions.entries()) {
      const frame = (this.#frames[index] ??= this.root.appendChild(this.#frame(index)));
      placeOver(frame, box, session.sign);
      frame.ariaPressed = String(index === place.region);
      setLabel(frame, t("editor_region_frame", { number: index + 1, ...box }));
    }
  }

  /** @param {number} index */
  #frame(index) {
    return element(
      "button",
      {
        type: "button",
        class: "frame",
        onfocus: () => this.#select(index),
        onpointerdown: (event) => this.#grab(index, event),
        onpointermove: (event) => this.#pull(index, event),
        onlostpointercapture: () => (this.#drag = undefined),
        onkeydown: (event) => this.#nudge(index, event),
      },
      ...HANDLES.map((edges) => element("span", { "data-edges": edges })),
    );
  }

  /** @param {number} index */
  #select(index) {
    if (this.#editing.place.region !== index) this.#editing.select(index);
  }

  /**
   * @param {number} index
   * @param {PointerEvent} event
   */
  #grab(index, event) {
    if (event.button) return;
    const edges = /** @type {HTMLElement} */ (event.target).dataset.edges ?? "";
    const { box } = this.#editing.design.regions[index];
    this.#drag = { box, edges, x: event.clientX, y: event.clientY };
    this.#frames[index].setPointerCapture(event.pointerId);
    this.#select(index);
  }

  /**
   * @param {number} index
   * @param {PointerEvent} event
   */
  #pull(index, event) {
    if (!this.#drag) return;
    const { box, edges, x, y } = this.#drag;
    const { sign } = this.#editing.session;
    const pitch = this.root.clientWidth / sign.width;
    const [across, down] = [event.clientX - x, event.clientY - y].map((d) => Math.round(d / pitch));
    this.#move(index, dragged(box, edges, across, down, sign));
  }

  /**
   * @param {number} index
   * @param {KeyboardEvent} event
   */
  #nudge(index, event) {
    const step = ARROWS[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const { design, session } = this.#editing;
    const edges = event.shiftKey ? "se" : "";
    this.#move(index, dragged(design.regions[index].box, edges, ...step, session.sign));
  }

  /**
   * @param {number} index
   * @param {Box} box
   */
  #move(index, box) {
    this.#editing.change(withRegion(this.#editing.design, index, { box }), "box");
  }
}
