// The overview, and a sign's lists.

export const SIGN_STYLES = `
  .signs {
    display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 380px), 1fr));
    gap: 16px;
  }
  .sign { position: relative; --tallest: 120px; }
  .sign .card { gap: 12px; }
  .sign .screen { flex: 1; }
  .sign footer { gap: 4px 0; }
  .sign footer > :last-child { margin-inline-start: auto; }
  .sign ha-button { position: relative; z-index: 2; }
  .now { --tallest: 132px; }
  .now .card { align-items: center; gap: 8px; padding-bottom: 10px; }
  .now .screen { width: min(100%, max(var(--tallest) * var(--shape) + 20px, 260px)); }
  .columns {
    display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 460px), 1fr));
    gap: inherit; align-items: start;
  }

  .list { list-style: none; margin-inline: -8px; container-type: inline-size; --radius: 8px; }
  .list li {
    position: relative; display: grid; grid-template-columns: auto 176px minmax(0, 1fr) auto;
    align-items: center; gap: 4px 12px; padding: 8px 0; --tallest: 52px;
  }
  .list li + li { border-top: 1px solid var(--divider-color); }
  .list .plain { grid-template-columns: auto minmax(0, 1fr) auto; padding-inline: 8px; }
  .plain > ha-icon { color: var(--secondary-text-color); }
  .about { font-weight: 500; }
  .about p { font-weight: 400; font-size: 0.93rem; }
  .off .screen, .off .about > * { opacity: 0.5; }
  .handle, .list .tools { position: relative; z-index: 2; }
  .handle {
    padding: 12px; margin-inline: -4px -12px;
    cursor: grab; color: var(--secondary-text-color); touch-action: none;
  }
  .list ha-switch::part(base) { min-height: 44px; }
  .badge {
    display: inline-block; margin-inline-end: 4px; padding: 0 8px; border-radius: 10px;
    font-size: 0.8rem;
    background: color-mix(in srgb, var(--tone, var(--warning-color)) 22%, transparent);
  }
  .badge[data-tone=calm] { --tone: var(--secondary-text-color); }
  .badge[data-tone=error] { --tone: var(--error-color); }
  .badge:empty { display: none; }
  .empty {
    padding: 24px 16px; text-align: center; border: 1px dashed var(--divider-color);
    border-radius: 12px;
  }
  .question { min-height: 3em; font-size: 1.15rem; line-height: 1.5; }
  .sizes { list-style: none; }
  .sizes li {
    display: flex; justify-content: space-between; gap: 16px; padding: 6px 0;
    border-bottom: 1px solid var(--divider-color);
  }
  .sizes .quiet { flex: none; }

  @container (width < 440px) {
    .list li:not(.plain) { grid-template-columns: auto minmax(0, 1fr) auto; }
    .list .screen { grid-area: 1 / 1 / 2 / -1; margin-inline: 8px; }
  }
`;
