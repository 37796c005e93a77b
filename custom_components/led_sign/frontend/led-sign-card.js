// The entry point. Home Assistant replaces the registry of elements as it starts, and would
// forget a card that was defined before that. `hc-main` is its root on a Cast screen.

Promise.race(["home-assistant", "hc-main"].map((root) => customElements.whenDefined(root)))
  .then(() => import("./card/card.js"));
