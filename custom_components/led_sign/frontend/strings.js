// The card's own words. Colours, effects and priorities come from the integration's translations.

export const STRINGS = {
  cardName: "LED Sign",
  cardDescription: "The live screen of an LED sign, with a box to send it a message.",
  noEntity: "Choose the sign that this card shows.",
  status: {
    connecting: "Connecting",
    message: "Showing a message",
    page: "Showing a page",
    program: "Stored program",
    off: "Off",
    offline: "Offline",
    unavailable: "Unavailable",
  },
  caption: {
    program: "Playing a stored program",
    off: "Switched off",
    offline: "The sign does not answer",
    unavailable: "The sign is not loaded",
  },
  delivery: { shown: "On the sign", waiting: "Waiting", offline: "Waiting for the sign" },
  sent: {
    shown: "Sent. It is on the sign.",
    waiting: "Sent. It waits for its turn.",
    offline: "The sign is offline. The message appears if it answers in time.",
  },
  sentWhileOff: "Sent. It waits until the sign is switched on.",
  disconnected: "No connection to Home Assistant.",
  screen: (text) => `Screen: ${text}`,
  picture: "Picture or clock",
  pause: "Pause the animation",
  play: "Play the animation",
  power: "Power",
  brightness: "Brightness",
  program: "Stored program",
  messages: "Messages",
  dismiss: (text) => `Dismiss ${text}`,
  dismissAll: "Dismiss all",
  held: "Until dismissed",
  left: (time) => `${time} left`,
  message: "Message",
  placeholder: "Type a message",
  presets: "Quick messages",
  preview: "Preview",
  send: "Send",
  color: "Color",
  effect: "Effect",
  priority: "Priority",
  duration: "Duration",
  usual: "Default",
  editor: {
    entity: "Sign",
    name: "Name",
    presets: "Quick messages",
    hide_header: "Hide name and power",
    hide_messages: "Hide message list",
    hide_compose: "Hide message box",
    hide_controls: "Hide brightness and program",
  },
  editorHelp: {
    name: "Leave empty for the sign's own name.",
    presets: "Each becomes a button that fills in the message box.",
  },
};

const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];

/** Spells seconds in the largest unit that `suits` their amount, such as "5 min". */
export function timeSpan(hass, seconds, suits = Number.isInteger) {
  const [unit, size] = UNITS.find(([, size]) => suits(seconds / size)) ?? UNITS.at(-1);
  const format = new Intl.NumberFormat(hass.locale.language, { style: "unit", unit });
  return format.format(Math.round(seconds / size));
}

/** Asks for the names of options. They arrive as a new `hass.localize`. */
export const loadOptionNames = (hass) => hass.loadBackendTranslation("selector", "led_sign");

export const optionName = (hass, selector, option) =>
  hass.localize(`component.led_sign.selector.${selector}.options.${option}`) || option;

/** Words a failed call, in the user's language where the integration has it. */
export async function explain(hass, error) {
  const { translation_domain: domain, translation_key: key } = error ?? {};
  if (domain && key) {
    const localize = await hass.loadBackendTranslation("exceptions", domain);
    const words = localize(
      `component.${domain}.exceptions.${key}.message`,
      error.translation_placeholders,
    );
    if (words) return words;
  }
  return error?.message ?? STRINGS.disconnected;
}
