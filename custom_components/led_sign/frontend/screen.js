// A panel of glowing LEDs, in three layers: the pixels, the plate over them, and their glow.

import { element, iconButton, setLabel, setText } from "./dom.js";
import { drawPlate } from "./plate.js";
import { t } from "./strings.js";

/** @import { Film } from "./types.js" */

const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)");

export class Screen {
  #pixels = element("canvas", { class: "pixels" });
  #plate = element("canvas");
  #glow = element("canvas", { class: "glow" });
  #panel = element("div", { class: "panel", role: "img" }, this.#pixels, this.#plate, this.#glow);
  #caption = element("div", { class: "caption", "aria-hidden": "true", hidden: "" });
  #toggle = iconButton("mdi:pause", "", () => this.#setPaused(!this.#paused));
  #resizes = new ResizeObserver(() => this.#drawPlate());
  #onPreference = () => this.#setPaused(REDUCED_MOTION.matches);
  #paused = false;
  /** @type {Film | null} */
  #film = null;
  /** @type {{ stack: HTMLImageElement, ends: number[] } | null} */
  #frames = null;
  #started = 0;
  #timer = 0;

  root = element("div", { class: "screen" }, this.#panel, this.#caption, this.#toggle);

  constructor() {
    this.setSize({ width: 96, height: 16 });
    this.#onPreference();
  }

  connect() {
    this.#resizes.observe(this.#panel);
    REDUCED_MOTION.addEventListener("change", this.#onPreference);
    this.#play();
  }

  disconnect() {
    this.#resizes.disconnect();
    REDUCED_MOTION.removeEventListener("change", this.#onPreference);
    clearTimeout(this.#timer);
  }

  /** @param {{ width: number, height: number }} size */
  setSize({ width, height }) {
    if (this.#pixels.width === width && this.#pixels.height === height) return;
    for (const canvas of [this.#pixels, this.#glow]) Object.assign(canvas, { width, height });
    this.root.style.setProperty("--shape", `${width / height}`);
    this.#drawPlate();
  }

  /**
   * Says what is on the screen to a screen reader, and to everyone with a `caption`.
   * @param {string} label
   */
  describe(label, caption = "") {
    this.#panel.setAttribute("aria-label", label);
    setText(this.#caption, caption);
    this.#caption.hidden = !caption;
  }

  /**
   * Plays frames that are stacked in one PNG, each for its milliseconds. Null is dark.
   * @param {Film | null} film
   */
  async show(film) {
    this.#film = film;
    let frames = null;
    if (film) {
      const stack = new Image();
      await new Promise((onload) => {
        Object.assign(stack, { onload, src: `data:image/png;base64,${film.png}` });
      });
      let end = 0;
      frames = { stack, ends: film.durations.map((duration) => (end += duration)) };
    }
    if (this.#film !== film) return;
    if (!film?.continues) this.#started = performance.now();
    this.#frames = frames;
    this.#play();
  }

  /** @param {boolean} paused */
  #setPaused(paused) {
    this.#paused = paused;
    setLabel(this.#toggle, t(paused ? "card_play" : "card_pause"));
    this.#toggle.firstElementChild?.setAttribute("icon", paused ? "mdi:play" : "mdi:pause");
    this.root.classList.toggle("paused", paused);
    this.#started = performance.now();
    this.#play();
  }

  #play() {
    clearTimeout(this.#timer);
    const ends = this.#frames?.ends ?? [];
    this.#toggle.hidden = ends.length < 2;
    if (this.#toggle.hidden || this.#paused || !this.root.isConnected) {
      this.#drawFrame(0);
      return;
    }
    const moment = (performance.now() - this.#started) % ends[ends.length - 1];
    const number = ends.findIndex((end) => moment < end);
    this.#drawFrame(number);
    // By way of an animation frame, so that a hidden tab draws nothing.
    const next = () => requestAnimationFrame(() => this.#play());
    this.#timer = setTimeout(next, ends[number] - moment);
  }

  /** @param {number} number */
  #drawFrame(number) {
    for (const canvas of [this.#pixels, this.#glow]) {
      const context = canvas.getContext("2d");
      context?.clearRect(0, 0, canvas.width, canvas.height);
      if (this.#frames) context?.drawImage(this.#frames.stack, 0, -number * canvas.height);
    }
  }

  #drawPlate() {
    const { clientWidth, clientHeight } = this.#panel;
    if (!clientWidth || !clientHeight) return;
    this.#plate.width = Math.round(clientWidth * devicePixelRatio);
    this.#plate.height = Math.round(clientHeight * devicePixelRatio);
    this.root.style.setProperty("--pitch", `${clientWidth / this.#pixels.width}px`);
    drawPlate(this.#plate, this.#pixels.width, this.#pixels.height);
  }
}
