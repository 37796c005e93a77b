// The subscription to one sign, which outlives a restart of Home Assistant.

const RETRY_MS = 3000;

/** Calls `onParts` with what changed and `onError` with refusals. Returns the way to stop. */
export function follow(connection, entityId, onParts, onError) {
  let current;
  let retry;

  function subscribe() {
    clearTimeout(retry);
    const request = { type: "led_sign/subscribe", entity_id: entityId };
    const attempt = connection
      .subscribeMessage((parts) => current === attempt && onParts(parts), request, {
        // The library gives up if its one try comes before the integration has loaded.
        resubscribe: false,
      })
      .catch((error) => {
        if (current !== attempt) return;
        if (error?.code !== "unknown_command") onError(error);
        if (error?.code !== "unauthorized") retry = setTimeout(subscribe, RETRY_MS);
      });
    current = attempt;
  }

  function forget() {
    clearTimeout(retry);
    current = undefined;
  }

  connection.addEventListener("ready", subscribe);
  connection.addEventListener("disconnected", forget);
  if (connection.connected) subscribe();

  return () => {
    connection.removeEventListener("ready", subscribe);
    connection.removeEventListener("disconnected", forget);
    // If this fails, the connection is gone and the subscription with it.
    current?.then((unsubscribe) => unsubscribe?.()).catch(() => {});
    forget();
  };
}
