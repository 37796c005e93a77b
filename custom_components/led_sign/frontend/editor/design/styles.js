// The gallery and the designer.

export const DESIGN_STYLES = `
  .gallery {
    display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 250px), 1fr));
    gap: 16px;
  }
  .tile { position: relative; --tallest: 84px; }
  .tile .card { gap: 10px; padding: 12px; }
  .tile h2 { font-size: 1.07rem; font-weight: 500; }

  .designer {
    display: grid; grid-template-columns: minmax(0, 1.1fr) minmax(0, 1fr); gap: 16px;
    align-items: start;
  }
  .designer .actions { grid-column: 1 / -1; }
  .beside { position: sticky; top: 16px; }
  .stage { --tallest: min(300px, 28dvh); }
  .stage .card { gap: 12px; }
  .stage .screen { padding: 16px; }
  .stage .screen .round { z-index: 3; }
  .regions {
    position: relative; grid-area: 1 / 1; aspect-ratio: var(--shape); direction: ltr;
    width: min(100%, var(--tallest) * var(--shape));
  }
  .frame {
    position: absolute; padding: 0; cursor: move; touch-action: none;
    outline: 1px dashed rgb(255 255 255 / 0.45);
  }
  .frame[aria-pressed=true] {
    z-index: 1; outline: 2px solid var(--primary-color); outline-offset: 0;
  }
  .frame:focus-visible { outline-color: #fff; }
  .frame span { position: absolute; display: none; --reach: 14px; --out: calc(var(--reach) / -2); }
  .frame[aria-pressed=true] span { display: block; inset: var(--out); }
  .frame[aria-pressed] [data-edges*=n] { bottom: auto; height: var(--reach); }
  .frame[aria-pressed] [data-edges*=s] { top: auto; height: var(--reach); }
  .frame[aria-pressed] [data-edges*=w] { right: auto; width: var(--reach); }
  .frame[aria-pressed] [data-edges*=e] { left: auto; width: var(--reach); }
  [data-edges=n], [data-edges=s] { cursor: ns-resize; }
  [data-edges=e], [data-edges=w] { cursor: ew-resize; }
  [data-edges=nw], [data-edges=se] { cursor: nwse-resize; }
  [data-edges=ne], [data-edges=sw] { cursor: nesw-resize; }
  .frame :nth-child(n + 5) {
    background: radial-gradient(circle, #fff 3px, var(--primary-color) 4px 5px, transparent 6px);
  }
  @media (pointer: coarse) { .frame span { --reach: 22px; } }

  .sketch { position: relative; width: min(64px, 90%); height: 24px; }
  .sketch i {
    position: absolute; border: 1px solid transparent; border-radius: 4px; opacity: 0.5;
    background: var(--secondary-text-color) padding-box;
  }
  [aria-pressed=true] .sketch i { background-color: var(--primary-color); opacity: 1; }

  @container (width < 860px) {
    /* One column, with the preview held above whatever is being edited. */
    .designer { display: flex; flex-direction: column; align-items: stretch; gap: 8px; }
    .designer > .stack { display: contents; }
    .designer .beside > :last-child, .designer > :nth-child(2) > :last-child, .designer .actions {
      order: 1;
    }
    .stage { position: sticky; top: 0; z-index: 4; --tallest: 18dvh; }
    .stage .card { gap: 8px; padding: 8px; }
    .stage .screen { padding: 12px; }
    .stage footer { flex-wrap: nowrap; padding-inline-start: 8px; }
    .stage footer span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
    .designer :is(ha-selector, textarea, button) { scroll-margin-block: 220px 80px; }
  }
  @container (width < 600px) {
    .gallery { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 8px; }
    .tile .card { padding: 8px; }
  }
  @media (height < 480px) { .stage, .beside { position: static; } }
`;
