// The panel's frame and what all views share. Colours, but for the screens', are the theme's.

import { BASE_STYLES, SCREEN_STYLES } from "../styles.js";
import { CONTROL_STYLES } from "./controls/styles.js";
import { DESIGN_STYLES } from "./design/styles.js";
import { SIGN_STYLES } from "./sign/styles.js";

const FRAME_STYLES = `
  :host {
    display: flex; flex-direction: column; color: var(--primary-text-color);
    height: calc(100dvh - var(--safe-area-inset-top, 0px) - var(--safe-area-inset-bottom, 0px));
    --tint: color-mix(in srgb, var(--primary-color) 14%, transparent);
    --ha-button-height: 44px;
    --radius: var(--ha-card-border-radius, 12px);
  }
  led-sign-lifetime { display: contents; }
  h1, h2, h3, p, ul { margin: 0; padding: 0; }
  h2 { font-size: 1.25rem; font-weight: 400; line-height: 1.4; }
  h3 { font-size: 1rem; font-weight: 500; }
  h2, p, li { overflow-wrap: anywhere; }
  a { color: inherit; text-decoration: none; }
  ha-alert { display: block; }
  ha-button, ha-button:disabled { max-width: 100%; opacity: 1; }
  ha-button[slot=action] { width: max-content; max-width: none; }
  progress { width: 100%; accent-color: var(--primary-color); }
  /* Chromium's own track is so dark beside this accent that an empty bar looks full. */
  progress[value] {
    appearance: none; height: 8px; overflow: hidden; border: 0; border-radius: 4px;
    background: var(--divider-color);
  }
  progress[value]::-webkit-progress-bar { background: none; }
  progress[value]::-webkit-progress-value { background: var(--primary-color); }
  progress[value]::-moz-progress-bar { background: var(--primary-color); }
  .quiet, .hint { color: var(--secondary-text-color); }
  .hint { font-size: 0.86rem; }
  .grow { flex: 1; min-width: 0; }
  .unseen, .swatches span {
    position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%);
  }
  .stack, .card { display: flex; flex-direction: column; gap: 16px; min-width: 0; }
  .stack:empty { display: none; }
  .tight { gap: 8px; }
  .wrap, .tools, footer { display: flex; align-items: center; }
  .wrap, footer { flex-wrap: wrap; gap: 8px; }

  .toolbar {
    flex: none; background: var(--app-header-background-color); color: var(--app-header-text-color);
    border-bottom: var(--app-header-border-bottom, 1px solid var(--divider-color));
  }
  .bar {
    display: flex; align-items: center; height: calc(var(--header-height, 56px) - 1px);
    padding: 0 12px;
  }
  .bar .round { color: inherit; }
  .bar .round ha-icon { --mdc-icon-size: 24px; }
  a.round:hover { background: rgb(127 127 127 / 0.2); }
  .bar > a:first-child:dir(rtl) { scale: -1 1; }
  h1 {
    flex: 1; margin-inline: 12px; font-size: var(--ha-font-size-xl, 20px); font-weight: 400;
    overflow: hidden; text-overflow: ellipsis; white-space: nowrap;
  }
  nav { display: flex; justify-content: safe center; overflow-x: auto; scrollbar-width: none; }
  nav a {
    display: grid; place-items: center; min-height: 44px; padding: 4px clamp(8px, 2vw, 16px);
    font-weight: 500; line-height: 1.2; text-align: center; opacity: 0.8;
    border-bottom: 2px solid transparent; outline-offset: -2px !important;
  }
  nav a:hover { opacity: 1; }
  nav [aria-current=page] {
    opacity: 1; border-color: var(--app-header-selection-bar-color, var(--primary-color));
  }

  main { flex: 1; min-height: 0; overflow-y: auto; container-type: inline-size; }
  main:focus-visible { outline: none; }
  .view { max-width: 1280px; margin: 0 auto; padding: 16px; }
  .slim { max-width: 760px; }
  .card { height: 100%; padding: 16px; }
  .lead { padding-inline: 4px; font-size: 1rem; }
  .actions {
    position: sticky; bottom: 16px; z-index: 3; display: flex; flex-wrap: wrap; gap: 8px;
    justify-content: flex-end; pointer-events: none;
    --ha-button-box-shadow: var(--ha-box-shadow-l, 0 2px 8px rgb(0 0 0 / 0.3));
    --ha-button-height: 48px;
  }
  .actions > * { pointer-events: auto; }

  /* A link or button that makes its whole card or row the target. */
  .cover { padding: 0; text-align: start; }
  .cover::after {
    content: ""; position: absolute; inset: 0; z-index: 1; border-radius: var(--radius);
  }
  .cover:focus-visible { outline: none; }
  .cover:focus-visible::after { outline: 2px solid var(--primary-color); outline-offset: -2px; }
  .cover:hover::after { background: rgb(127 127 127 / 0.07); }

  .status {
    display: flex; align-items: center; gap: 6px; min-height: 1.6em; --tone: var(--success-color);
  }
  .status[data-status]::before {
    content: ""; width: 8px; height: 8px; border-radius: 50%; background: var(--tone);
  }
  .status[data-status=off] { --tone: var(--disabled-text-color); }
  .status:is([data-status=offline], [data-status=unavailable]) { --tone: var(--error-color); }
  .outdated .panel { opacity: 0.35; }
  .thumbnail {
    min-height: 0; padding: 6px; border-radius: 8px;
    box-shadow: inset 0 0 0 1px rgb(255 255 255 / 0.14);
  }
  .thumbnail .round { display: none; }

  dialog {
    width: min(520px, 100vw - 32px); max-width: none; max-height: calc(100dvh - 32px);
    padding: 24px; border: 0;
    border-radius: var(--ha-dialog-border-radius, 24px); color: inherit;
    background: var(--ha-dialog-surface-background, var(--card-background-color));
  }
  dialog[open] { display: flex; flex-direction: column; gap: 16px; }
  dialog::backdrop { background: rgb(0 0 0 / 0.4); }
  dialog .body { overflow-y: auto; gap: 12px; }
  dialog footer { justify-content: flex-end; }

  @container (width < 600px) {
    .view { padding: 8px 8px 16px; }
    .view.stack, .view > .stack { gap: 8px; }
  }
`;

export const STYLES = [
  BASE_STYLES,
  SCREEN_STYLES,
  FRAME_STYLES,
  CONTROL_STYLES,
  DESIGN_STYLES,
  SIGN_STYLES,
].join("");
