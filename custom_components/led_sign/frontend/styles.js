// The styles that the elements of dom.js and screen.js need.

export const BASE_STYLES = `
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }

  button, input, select, textarea { font: inherit; color: inherit; }
  button { border: 0; background: none; cursor: pointer; }
  :disabled { opacity: 0.45; cursor: default; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  ha-icon { display: flex; --mdc-icon-size: 20px; }
  .round {
    display: grid; place-items: center; flex: none; width: 44px; height: 44px; padding: 0;
    border-radius: 50%; color: var(--secondary-text-color);
  }
  .round:enabled:hover { background: rgb(127 127 127 / 0.2); }
`;

/** `--tallest` limits the panel's height. */
export const SCREEN_STYLES = `
  .screen {
    position: relative; display: grid; place-items: center; min-height: 56px; padding: 10px;
    overflow: hidden; isolation: isolate; border-radius: 10px; background: #08080a;
    box-shadow: inset 0 0 0 1px rgb(255 255 255 / 0.14), inset 0 0 0 4px #141417;
  }
  .panel {
    position: relative; grid-area: 1 / 1; aspect-ratio: var(--shape);
    width: min(100%, var(--tallest, 320px) * var(--shape));
  }
  .panel canvas { position: absolute; inset: 0; width: 100%; height: 100%; }
  .pixels { image-rendering: pixelated; }
  .glow {
    mix-blend-mode: screen; opacity: 0.6; pointer-events: none;
    filter: blur(calc(var(--pitch, 4px) * 1.1)) brightness(1.25);
  }
  .caption {
    z-index: 1; grid-area: 1 / 1; padding: 4px 14px; border-radius: 16px;
    background: rgb(8 8 10 / 0.85); color: #d5d5da; text-align: center; overflow-wrap: anywhere;
  }
  .screen .round {
    position: absolute; inset: auto 4px 4px auto; opacity: 0;
  }
  .screen .round, .screen .round:enabled:hover { background: rgb(40 40 44 / 0.9); color: #fff; }
  .screen:hover .round, .screen.paused .round, .screen .round:focus { opacity: 1; }
`;
