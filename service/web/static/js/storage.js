// The browser's storage, which the page can do without.

/** Storage that is blocked or full throws. What would have been kept then lasts until the page is left. */
export function withStorage(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
