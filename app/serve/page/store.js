// What was typed outlives a reload. It is kept with the tab, and goes when that is closed.

const KEY = "gumshoe-page-1";

/** @returns {PageState | null} */
export function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  } catch (_) {
    return null;
  }
}

/** @param {string} key @param {unknown} value */
function withoutFiles(key, value) {
  if (key === "file") return null;
  return key === "files" ? {} : value;
}

/**
 * Gives what the user should be told, if the browser has no room for it all.
 * @param {PageState} state
 */
export function keep(state) {
  /** @param {typeof withoutFiles} [replacer] */
  const fits = (replacer) => {
    try {
      sessionStorage.setItem(KEY, JSON.stringify(state, replacer));
      return true;
    } catch (_) {
      return false;
    }
  };
  if (fits()) return "";
  return fits(withoutFiles) ?
    "The browser has no room for these files. After a reload, choose them again." :
    "The browser cannot keep this input: a reload would lose your latest changes.";
}
