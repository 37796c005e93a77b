// Forms and their controls.

export const CONTROL_STYLES = `
  ha-selector { display: block; }
  ha-expansion-panel { --expansion-panel-content-padding: 0; border-radius: 8px; }
  ha-expansion-panel > .stack { padding: 8px 12px 12px; }
  .row { display: flex; flex-wrap: wrap; gap: 16px 12px; }
  .row > * { flex: 1 1 200px; min-width: 0; }
  .numbers > * { flex-basis: 110px; }
  .rule { display: grid; grid-template-columns: 1fr 1fr 1.5fr auto; gap: 8px; align-items: start; }
  .rule > * { min-width: 0; }
  .rule > .round { margin-top: 6px; }
  .mistake { padding-inline: 16px; font-size: 0.86rem; color: var(--error-color); }
  .captioned { display: flex; flex-direction: column; gap: 6px; }

  .chips, .swatches { display: flex; flex-wrap: wrap; }
  .chips { gap: 8px; }
  .chips button {
    display: flex; align-items: center; gap: 6px; min-height: 44px; padding: 0 14px;
    border: 1px solid var(--divider-color); border-radius: 22px; font-weight: 500;
  }
  .days { gap: 4px; }
  /* On a phone, the weekend gets a line of its own. */
  .days button { justify-content: center; width: 52px; padding: 0 2px; }
  .tiles { display: flex; flex-wrap: wrap; gap: 6px; }
  .tiles button {
    display: flex; flex-direction: column; align-items: center; gap: 6px; flex: 1 1 0;
    max-width: 34%;
    padding: 10px 6px 6px; border: 1px solid var(--divider-color); border-radius: 12px;
    font-size: 0.93rem;
  }
  :is(.chips, .tiles, .tabs) button:hover { background: rgb(127 127 127 / 0.1); }
  :is(.chips, .tiles) button[aria-pressed=true] {
    border-color: var(--primary-color); background: var(--tint);
  }
  :is(.chips, .tiles) [aria-pressed=true] ha-icon { color: var(--primary-color); }
  .tabs { display: flex; overflow-x: auto; border-bottom: 1px solid var(--divider-color); }
  .tabs button {
    flex: 0 1 auto; min-width: 44px; max-width: 220px; min-height: 44px; padding: 0 12px;
    font-weight: 500;
    overflow: hidden; text-overflow: ellipsis; white-space: nowrap; outline-offset: -2px;
    border-bottom: 2px solid transparent; color: var(--secondary-text-color);
  }
  .tabs button[aria-pressed=true] {
    flex: none; border-color: var(--primary-color); color: var(--primary-text-color);
  }
  .tabs button.wrong { color: var(--error-color); }

  .swatches > * {
    width: 44px; height: 44px; padding: 4px;
    cursor: pointer; forced-color-adjust: none;
    border: 2px solid transparent; border-radius: 50%;
    background: radial-gradient(closest-side, var(--led) 90%, rgb(0 0 0 / 0.4)) content-box;
  }
  .swatches :is([aria-pressed=true], .chosen) { border-color: var(--primary-text-color); }
  .swatches input {
    appearance: none;
    background: conic-gradient(red, yellow, lime, cyan, blue, magenta, red) content-box;
  }
  .swatches input::-webkit-color-swatch { opacity: 0; }
  .swatches input::-moz-color-swatch { opacity: 0; }

  .words {
    display: block; padding: 8px 16px; cursor: text; border-radius: 4px 4px 0 0;
    background: var(--ha-color-form-background, var(--input-fill-color));
    box-shadow: inset 0 -1px var(--ha-color-border-neutral-loud, var(--input-idle-line-color));
  }
  .words:focus-within { box-shadow: inset 0 -2px var(--primary-color); }
  .words > span { font-size: 0.8rem; color: var(--secondary-text-color); }
  .area { position: relative; }
  /* Phones zoom in on a field whose text is under 16px. */
  .area > * {
    min-height: 56px; margin: 0; padding: 0; font: inherit; font-size: 16px; line-height: 28px;
    white-space: pre-wrap; overflow-wrap: break-word; letter-spacing: normal;
  }
  .area textarea {
    position: absolute; inset: 0; width: 100%; height: 100%; overflow: hidden;
    border: 0; outline: none; background: none; resize: none;
  }
  .marks, .marks mark { color: transparent; }
  .marks mark {
    background: color-mix(in srgb, var(--led) 22%, transparent); box-shadow: 0 3px var(--led);
  }

  .curve {
    display: flex; gap: 2px; height: 180px; direction: ltr; touch-action: none; cursor: crosshair;
  }
  .curve > * {
    flex: 1; border-radius: 4px; --bar: color-mix(in srgb, var(--primary-color) 55%, transparent);
    background: linear-gradient(to top, var(--bar) max(var(--level), 2px), rgb(127 127 127 / 0.12) 0);
  }
  .curve > [tabindex="0"] { --bar: var(--primary-color); }
  .curve > .sensor {
    background: repeating-linear-gradient(45deg, var(--bar) 0 3px, transparent 0 8px);
  }
  .axis {
    display: grid; grid-template-columns: repeat(4, 1fr); direction: ltr; font-size: 0.86rem;
  }
`;
