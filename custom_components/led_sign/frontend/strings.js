// The words of the card and the editor, from the integration's translations.

/** @import { Hass, Refusal } from "./types.js" */

/** @typedef {Record<string, string>} Words */

const DOMAIN = "led_sign";

/** @type {Map<string, Promise<Words>>} */
const requests = new Map();
/** @type {Words} */
let words = {};
let language = "en";

/**
 * Asks once for each. Home Assistant fills in English for whatever a language lacks.
 * `hass.localize` would read the apostrophe of "l'{name}" as an escape.
 * @param {Hass} hass
 * @param {string} category
 * @returns {Promise<Words>}
 */
function translations(hass, category, integration = DOMAIN) {
  const request = { language: hass.language, category, integration };
  const id = JSON.stringify(request);
  const answer =
    requests.get(id) ??
    hass.callWS({ type: "frontend/get_translations", ...request }).then(
      ({ resources }) => resources,
      (error) => {
        requests.delete(id);
        throw error;
      },
    );
  requests.set(id, answer);
  return answer;
}

/**
 * Loads the words of the user's language. Build no element with words before it resolves.
 * @param {Hass} hass
 */
export async function loadStrings(hass) {
  language = hass.language;
  const loaded = await Promise.all(["common", "selector"].map((c) => translations(hass, c)));
  if (language === hass.language) words = Object.assign({}, ...loaded);
}

/**
 * @param {string} text
 * @param {Record<string, unknown>} values
 */
const filled = (text, values) =>
  text.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));

/**
 * Returns the words for a key under `common`, or else the key.
 * @param {string} key
 * @param {Record<string, string | number>} values
 */
export const t = (key, values = {}) =>
  filled(words[`component.${DOMAIN}.common.${key}`] ?? key, values);

/**
 * Returns the name of a colour, an effect, a priority or another selector's option.
 * @param {string} selector
 * @param {string} option
 */
export const optionName = (selector, option) =>
  words[`component.${DOMAIN}.selector.${selector}.options.${option}`] ?? option;

/**
 * @param {Hass} hass
 * @param {Refusal} refusal
 */
async function templateOf(hass, { translation_domain: domain = DOMAIN, translation_key: key }) {
  if (!key) return undefined;
  const found = await translations(hass, "exceptions", domain).catch(() => undefined);
  return found?.[`component.${domain}.exceptions.${key}.message`];
}

/**
 * Words a mistake for its place beside a field, so without the sign's and the field's names.
 * @param {Hass} hass
 * @param {Refusal} mistake
 */
export async function causeOf(hass, mistake) {
  const cause = (await templateOf(hass, mistake))?.replace(/^.*\{(field|sign)\}\s*[:：]\s*/, "");
  return cause && filled(cause, mistake.translation_placeholders ?? {});
}

/**
 * Words a failed call, in the user's language where the integration has it.
 * @param {Hass} hass
 * @param {unknown} error
 */
export async function explain(hass, error) {
  const refusal = /** @type {Refusal} */ (error ?? {});
  let text = await templateOf(hass, refusal);
  // A field's name is an English identifier, which only an English cause needs.
  if (!text?.includes("{cause}")) text = text?.replace(/^.*\{field\}/, "{sign}");
  if (text) return filled(text, refusal.translation_placeholders ?? {});
  if (refusal.code === "unauthorized") return t("card_unauthorized");
  return refusal.message ?? t("card_disconnected");
}
