// A subscription that outlives a restart of Home Assistant.

/** @import { Connection, Parts, Refusal, Request } from "./types.js" */

const RETRY_MS = 3000;

/**
 * Calls `onParts` with what changed on a sign. Returns the way to stop.
 * @param {Connection} connection
 * @param {string} entityId
 * @param {(parts: Parts) => void} onParts
 * @param {(error: Refusal) => void} onError
 */
export const follow = (connection, entityId, onParts, onError) =>
  subscribe(connection, { type: "led_sign/subscribe", entity_id: entityId }, onParts, onError);

/**
 * Calls `onEvent` with each event of a command, and `onError` with refusals. Returns the way to stop.
 * @param {Connection} connection
 * @param {Request} request
 * @param {(event: any) => void} onEvent
 * @param {(error: Refusal) => void} onError
 */
export function subscribe(connection, request, onEvent, onError) {
  /** @type {Promise<(() => Promise<void>) | void> | undefined} */
  let current;
  let retry = 0;

  function open() {
    clearTimeout(retry);
    /** @type {NonNullable<typeof current>} */
    const attempt = connection
      .subscribeMessage((event) => current === attempt && onEvent(event), { ...request }, {
        // The library gives up if its one try comes before the integration has loaded.
        resubscribe: false,
      })
      .catch((error) => {
        if (current !== attempt) return;
        if (error?.code !== "unknown_command") onError(error);
        if (error?.code !== "unauthorized") retry = setTimeout(open, RETRY_MS);
      });
    current = attempt;
  }

  function forget() {
    clearTimeout(retry);
    current = undefined;
  }

  connection.addEventListener("ready", open);
  connection.addEventListener("disconnected", forget);
  if (connection.connected) open();

  return () => {
    connection.removeEventListener("ready", open);
    connection.removeEventListener("disconnected", forget);
    // If this fails, the connection is gone and the subscription with it.
    current?.then((unsubscribe) => unsubscribe?.()).catch(() => {});
    forget();
  };
}
