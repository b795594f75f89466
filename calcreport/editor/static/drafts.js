// Keeps unsaved edits twice: in the browser, which works with no server, and in a file beside the
// case, which works with any browser.

import { ask } from "./api.js";
import { latestOnly } from "./latest.js";
import { complain, dismiss } from "./notices.js";

export class Drafts {
  #name;
  #key;
  #draft = null;
  #toFile = latestOnly(() =>
    ask("keep", { name: this.#name, draft: this.#draft }).then(
      () => dismiss("draft"),
      (error) => complain(error, "draft"),
    ),
  );

  constructor(name) {
    this.#name = name;
    this.#key = keyOf(name);
  }

  /** Returns the newer of the browser's draft and the file's. */
  latest(fromFile) {
    const own = storing(() => JSON.parse(localStorage.getItem(this.#key)));
    return own && !(fromFile?.time > own.time) ? own : fromFile;
  }

  /** Null deletes the draft. */
  keep(draft) {
    this.#draft = draft && { ...draft, time: Date.now() };
    storing(() =>
      draft
        ? localStorage.setItem(this.#key, JSON.stringify(this.#draft))
        : localStorage.removeItem(this.#key),
    );
    return this.#toFile();
  }
}

/** For a new case, which must not inherit the edits of a removed one that had its name. */
export function forgetDraft(name) {
  storing(() => localStorage.removeItem(keyOf(name)));
}

export function keyOf(name) {
  return JSON.stringify([document.body.dataset.folder, name]);
}

/** A browser may have its storage full, or turned off. */
function storing(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
