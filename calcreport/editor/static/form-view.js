// Shows the form that the server makes, and remembers which of its keys are in view.

import { $, $$ } from "./dom.js";
import { morph } from "./morph.js";
import { isWithin } from "./places.js";

export class FormView extends EventTarget {
  root = $("#form");
  opened = new Set(); // groups that show all their keys
  asked = new Set(); // keys that the next form must show
  withProblems = []; // keys that must be shown while they have a problem
  #left = null; // a place whose keys need not stay in view
  #html = "";
  #session;

  constructor(session) {
    super();
    this.#session = session;
    session.view = () => this.#view();
    session.addEventListener("form", ({ detail }) => this.#show(detail));
    session.addEventListener("state", () => (this.root.ariaBusy = session.awaitsForm));
    // A box is left alone while it is typed in, and tidied afterwards.
    this.root.addEventListener("focusout", () =>
      setTimeout(() => session.awaitsForm || this.#draw(false)),
    );
  }

  /** For a place that is removed, or whose items change places. */
  forget(place) {
    this.#left = place;
    this.withProblems = this.withProblems.filter((each) => !isWithin(each, place));
    for (const each of this.opened) if (isWithin(each, place)) this.opened.delete(each);
  }

  /** Keys that are shown stay shown, so that a field does not vanish when it is emptied. */
  #view() {
    const { isFormOutdated, pending } = this.#session;
    const left = this.#left ?? (isFormOutdated && !pending.length ? "[]" : null);
    const typedIn = document.activeElement.closest("#form .control");
    const staying = [...$$("[data-stays]", this.root), ...(typedIn ? [typedIn] : [])]
      .map((each) => each.dataset.at)
      .filter((each) => !(left && isWithin(each, left)));
    const paths = (places) => [...places].map((each) => JSON.parse(each));
    return {
      shown: paths([...staying, ...this.asked, ...this.withProblems]),
      opened: paths(this.opened),
    };
  }

  /** "" means that the text is not a valid case, and null that the server cannot be reached. */
  #show(html) {
    this.root.inert = !html;
    $("#no-form").hidden = html !== "";
    this.asked.clear();
    this.#left = null;
    if (!html) return;
    this.#html = html;
    this.#draw(this.#session.isFormOutdated);
  }

  #draw(isWhole) {
    const focused = document.activeElement;
    const isTidied = isWhole || (focused.matches(".unit") && focused.previousElementSibling.value);
    const typedIn = isTidied ? null : focused.closest(".box, .name");
    morph(this.root, this.#html, (each) => each === typedIn || each.matches(".notes"));
    this.dispatchEvent(new Event("drawn"));
  }
}
