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

  .presets button:hover, .plain:hover { background: rgb(127 127 127 / 0.2); }
  header { display: flex; align-items: center; gap: 8px; }
  h2 { margin: 0; font-size: 1.25rem; font-weight: 500; line-height: 1.3; }
  h2, .words, .presets button { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .status, .facts, .field > span, .preview > span {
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

  .preview { display: grid; gap: 4px; --tallest: 96px; }

  .entry { display: flex; align-items: flex-start; gap: 8px; }
  select, textarea {
    width: 100%; min-width: 0; min-height: 40px; padding: 8px; border-radius: 10px;
    border: 1px solid var(--divider-color); background: rgb(127 127 127 / 0.08);
  }
  select { text-overflow: ellipsis; }
  option { background: var(--card-background-color); color: var(--primary-text-color); }
  /* Phones zoom in on a field whose text is under 16px. */
  textarea {
    max-height: 124px; padding: 10px 12px; font-size: 16px; line-height: 22px;
    resize: none; field-sizing: content;
  }
  textarea::placeholder { color: var(--secondary-text-color); }
  select:focus-visible, textarea:focus-visible { outline-offset: -1px; }
  .send {
    display: flex; align-items: center; gap: 6px; flex: none; height: 44px; padding: 0 16px;
    border-radius: 22px; font-weight: 500;
  }
  .send[aria-busy] { opacity: 0.6; cursor: progress; }
  .presets, .colors { display: flex; flex-wrap: wrap; gap: 6px; }
  .presets button { padding: 6px 12px; border: 1px solid var(--divider-color); border-radius: 16px; }
  .colors { gap: 4px; }
  .colors input {
    appearance: none; width: 30px; height: 30px; margin: 0; padding: 2px; cursor: pointer;
    border: 2px solid transparent; border-radius: 50%; forced-color-adjust: none;
    background: radial-gradient(closest-side, var(--led) 88%, rgb(0 0 0 / 0.45)) content-box;
  }
  .colors :checked { border-color: var(--primary-text-color); }
  .fields { display: flex; flex-wrap: wrap; gap: 8px; }
  .field { display: grid; gap: 2px; flex: 1 1 88px; min-width: 0; }
  .field > span { display: flex; justify-content: space-between; gap: 8px; }
  .controls { gap: 8px 16px; padding-top: 12px; border-top: 1px solid var(--divider-color); }
  [type=range] { width: 100%; height: 40px; margin: 0; accent-color: var(--primary-color); }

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
    display: flex; align-items: center; gap: 8px; min-width: 0; padding: 6px 4px 6px 14px;
    border-radius: 10px; box-shadow: inset 4px 0 var(--tone); --tone: var(--primary-color);
    background: rgb(127 127 127 / 0.08);
  }
  li[data-priority=low] { --tone: var(--disabled-text-color); }
  li[data-priority=high] { --tone: var(--warning-color); }
  li[data-priority=critical] { --tone: var(--error-color); }
  li[data-status=shown] { background: color-mix(in srgb, var(--tone) 14%, transparent); }
  .words { font-weight: 500; }
  .plain {
    align-self: flex-end; padding: 8px 12px; border-radius: 18px;
    color: var(--primary-color); font-weight: 500;
  }
`;
