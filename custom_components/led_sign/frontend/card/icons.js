// The choice of an icon: a few that shops need, and Home Assistant's picker for the rest.

import { element, icon, iconButton, setLabel } from "../dom.js";
import { t } from "../strings.js";

/** @import { View } from "./view.js" */

const ICONS = {
  none: "",
  yes: "mdi:check-bold",
  no: "mdi:close-thick",
  warning: "mdi:alert",
  clock: "mdi:clock-outline",
  left: "mdi:arrow-left-bold",
  right: "mdi:arrow-right-bold",
  food: "mdi:silverware-fork-knife",
  coffee: "mdi:coffee",
  offer: "mdi:tag",
  star: "mdi:star",
  heart: "mdi:heart",
};

/** A dashboard loads the pickers only with the editor of one of its own cards. */
async function loadSelector() {
  if (customElements.get("ha-selector")) return;
  const helpers = await /** @type {any} */ (window).loadCardHelpers?.();
  helpers?.createCardElement({ type: "button" });
  const card = /** @type {any} */ (await customElements.whenDefined("hui-button-card"));
  await card.getConfigElement();
}

export class IconChoice {
  #card;
  #onChange;
  #value = "";
  #buttons = Object.entries(ICONS).map(([name, value]) => {
    const label = t(`card_icon_${name}`);
    return { value, button: iconButton(value || "mdi:cancel", label, () => this.#choose(value)) };
  });
  /** @type {HTMLElement | undefined} */
  #picker;

  toggle = element(
    "button",
    { type: "button", class: "chip", "aria-expanded": "false", onclick: () => this.#open() },
    icon("mdi:plus"),
    t("card_icon"),
  );
  root = element(
    "div",
    { class: "icons", role: "group", "aria-label": t("card_icon"), hidden: "" },
    ...this.#buttons.map(({ button }) => button),
  );

  /**
   * @param {View} card
   * @param {() => void} onChange
   */
  constructor(card, onChange) {
    this.#card = card;
    this.#onChange = onChange;
    setLabel(this.toggle, t("card_icon"));
  }

  get value() {
    return this.#value;
  }

  set value(value) {
    this.#value = value;
    this.toggle.firstElementChild?.setAttribute("icon", value || "mdi:plus");
    this.toggle.classList.toggle("chosen", Boolean(value));
    for (const { button, value: own } of this.#buttons) {
      button.setAttribute("aria-pressed", String(own === value));
    }
    if (this.#picker) Object.assign(this.#picker, { value });
  }

  /** @param {string} value */
  #choose(value) {
    this.value = value;
    this.#open(false);
    this.toggle.focus();
    this.#onChange();
  }

  async #open(open = Boolean(this.root.hidden)) {
    this.root.hidden = !open;
    this.toggle.setAttribute("aria-expanded", String(open));
    if (!open) return;
    await loadSelector();
    this.#picker ??= element("ha-selector", {
      "onvalue-changed": (event) => this.#choose(event.detail.value ?? ""),
    });
    const field = { selector: { icon: {} }, label: t("card_icon_other"), required: false };
    Object.assign(this.#picker, { ...field, hass: this.#card.hass, value: this.#value });
    this.root.append(this.#picker);
  }
}
