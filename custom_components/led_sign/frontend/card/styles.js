// Everything but the screen takes its colours from the theme.

import { BASE_STYLES, SCREEN_STYLES } from "../styles.js";

export const STYLES = `
  ${BASE_STYLES}
  ${SCREEN_STYLES}
  :host { display: block; height: 100%; }
  ha-card { height: 100%; }
  .content, .compose { display: flex; flex-direction: column; gap: 12px; }
  .content { padding: 16px; container-type: inline-size; }
  .grow { flex: 1; min-width: 0; }

  .chip:hover, .plain:hover { background: rgb(127 127 127 / 0.2); }
  header { display: flex; align-items: center; gap: 8px; }
  h2 { margin: 0; font-size: 1.25rem; font-weight: 500; line-height: 1.3; }
  h2, .words { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .status, .facts, .note, .field > span, .preview > div > span {
    font-size: 0.86rem; color: var(--secondary-text-color);
  }
  .status { display: flex; align-items: center; gap: 6px; --tone: var(--success-color); }
  .status::before {
    content: ""; width: 8px; height: 8px; border-radius: 50%; background: var(--tone);
  }
  .status:is([data-status=off], [data-status=connecting]) { --tone: var(--disabled-text-color); }
  .status:is([data-status=offline], [data-status=unavailable]) { --tone: var(--error-color); }
  .power { background: rgb(127 127 127 / 0.12); }
  .power[aria-checked=true], .power[aria-checked=true]:hover, .send {
    background: var(--primary-color); color: var(--text-primary-color);
  }

  .note { margin: 6px 2px 0; overflow-wrap: anywhere; }
  .note:empty { display: none; }
  .preview { display: grid; --tallest: 96px; }
  .preview > :first-child { display: flex; align-items: center; justify-content: space-between; }

  .entry { display: flex; align-items: flex-start; gap: 8px; }
  select, textarea, [type=text] {
    width: 100%; min-width: 0; min-height: 44px; padding: 8px; border-radius: 10px;
    border: 1px solid var(--divider-color); background: rgb(127 127 127 / 0.08);
  }
  select { text-overflow: ellipsis; }
  option { background: var(--card-background-color); color: var(--primary-text-color); }
  /* Phones zoom in on a field whose text is under 16px. */
  textarea, [type=text] { padding: 10px 12px; font-size: 16px; line-height: 22px; }
  textarea { max-height: 124px; resize: none; field-sizing: content; }
  ::placeholder { color: var(--secondary-text-color); }
  :is(select, textarea, [type=text]):focus-visible { outline-offset: -1px; }
  .send {
    display: flex; align-items: center; gap: 6px; flex: none; height: 44px; padding: 0 16px;
    border-radius: 22px; font-weight: 500;
  }
  .send[aria-busy] { opacity: 0.6; cursor: progress; }
  .editing {
    display: flex; align-items: center; padding-inline-start: 12px; border-radius: 10px;
    background: color-mix(in srgb, var(--primary-color) 14%, transparent);
  }
  .replace { display: flex; align-items: center; gap: 8px; min-height: 44px; margin: -8px 0; }
  .replace input { flex: none; width: 20px; height: 20px; accent-color: var(--primary-color); }
  .presets, .look, .icons { display: flex; flex-wrap: wrap; gap: 6px; }
  .chip, .saved > .grow {
    display: flex; align-items: center; gap: 6px; min-width: 44px; max-width: 100%; min-height: 44px;
  }
  .chip { padding: 0 14px; border: 1px solid var(--divider-color); border-radius: 22px; }
  .chip.chosen, .icons [aria-pressed=true] { box-shadow: 0 0 0 2px var(--primary-color) inset; }
  .dot {
    flex: none; width: 10px; height: 10px; border-radius: 50%;
    background: var(--led); box-shadow: 0 0 0 1px rgb(0 0 0 / 0.45);
  }
  .icons { gap: 0; }
  .icons ha-selector { flex: 1 0 100%; min-width: 0; margin-top: 6px; }
  .choices { display: grid; gap: 8px; }
  .look { gap: 0; align-items: center; }
  .look .chip { gap: 2px; margin-inline-start: auto; padding: 0 10px 0 6px; }
  .colors { display: contents; }
  .colors input {
    appearance: none; width: 44px; height: 44px; margin: 0; padding: 5px; cursor: pointer;
    border: 2px solid transparent; border-radius: 50%; forced-color-adjust: none;
    background: radial-gradient(closest-side, var(--led) 88%, rgb(0 0 0 / 0.45)) content-box;
  }
  .colors :checked { border-color: var(--primary-text-color); }
  .fields { display: flex; flex-wrap: wrap; gap: 8px; }
  .field { display: grid; gap: 2px; flex: 1 1 120px; min-width: 0; }
  /* "Until a time" is long in most languages, and the time beside it is short. */
  .field:has(.duration) { flex: 3 1 170px; }
  .field:has(.time) { flex-basis: 90px; }
  .field > span { display: flex; justify-content: space-between; gap: 8px; }
  summary { padding: 12px 2px; line-height: 20px; color: var(--secondary-text-color); cursor: pointer; }
  details { margin: -8px 0; }
  .saved-rows { max-height: 242px; overflow-y: auto; }
  .saved { display: flex; border-top: 1px solid var(--divider-color); }
  .saved .facts { flex: none; margin-inline-start: auto; }
  .saved :focus-visible, li :focus-visible { outline-offset: -2px; }
  .starred { color: var(--warning-color); }
  .standing { display: flex; align-items: flex-end; gap: 4px; }
  .standing, .controls { padding-top: 12px; border-top: 1px solid var(--divider-color); }
  .standing:not([hidden]) + .controls { padding-top: 0; border-top: 0; }
  .controls { gap: 8px 16px; }
  [type=range] { width: 100%; height: 44px; margin: 0; accent-color: var(--primary-color); }

  .notice {
    margin: 0; padding: 8px 12px; border-radius: 10px; overflow-wrap: anywhere;
    background: color-mix(in srgb, var(--tone, var(--warning-color)) 16%, transparent);
  }
  .notice[data-kind=shown] { --tone: var(--success-color); }
  .notice.error { --tone: var(--error-color); }
  /* Not display: none, since a screen reader only watches what is there. */
  .notice:empty { position: absolute; padding: 0; }

  .messages { display: flex; flex-direction: column; gap: 4px; }
  ul { display: grid; gap: 6px; max-height: 264px; margin: 0; padding: 0; overflow-y: auto; }
  li {
    display: flex; flex-wrap: wrap; align-items: center; min-width: 0; padding: 4px 4px 4px 14px;
    border-radius: 10px; box-shadow: inset 4px 0 var(--tone); --tone: var(--primary-color);
    background: rgb(127 127 127 / 0.08);
  }
  li[data-priority=low] { --tone: var(--disabled-text-color); }
  li[data-priority=high] { --tone: var(--warning-color); }
  li[data-priority=critical] { --tone: var(--error-color); }
  li[data-status=shown] { background: color-mix(in srgb, var(--tone) 14%, transparent); }
  li .words { font-weight: 500; }
  .question { display: flex; flex: 1 0 100%; flex-wrap: wrap; align-items: center; }
  .question div { margin-inline-start: auto; }
  .plain {
    flex: none; align-self: flex-end; min-width: 44px; min-height: 44px; padding: 0 12px;
    border-radius: 22px; color: var(--primary-color); font-weight: 500;
  }
  .plain.danger { color: var(--error-color); }
`;
