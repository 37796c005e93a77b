// The editor's addresses.

export const HOME = "/led-signs";

/**
 * @param {string} entryId
 * @param {(string | number)[]} rest
 */
export const signPath = (entryId, ...rest) => [HOME, entryId, ...rest].join("/");
