// The annotations under the controls: problems, typeset formulas, and previews of files.

import { $, $$, element } from "./dom.js";
import { nearest } from "./places.js";

const drawn = new WeakMap(); // the current HTML of each element, to avoid redrawing an unchanged one

export function problemElement({ text, before, term, after }, withFormula = true) {
  const quoted =
    term && withFormula ? [element("code", {}, before, element("u", {}, term), after)] : [];
  return element("p", { className: "problem" }, text, ...quoted);
}

export function annotate({ problems, previews }) {
  const placed = problems.filter((each) => each.at);
  const holders = new Map(placed.map((each) => [each, nearest(each.at)]));
  for (const notes of $$("#form .notes")) {
    const holder = notes.parentElement;
    const own = placed.filter((each) => holders.get(each) === holder);
    const preview = previews[holder.dataset.at] ?? "";
    if (holder.matches(".control"))
      $(".box > :first-child", holder).ariaInvalid = own.length ? "true" : null;
    const state = JSON.stringify([own, preview]);
    if (state === (drawn.get(notes) ?? '[[],""]')) continue;
    drawn.set(notes, state);
    notes.replaceChildren(
      ...(preview ? [element("div", { className: "preview", innerHTML: preview })] : []),
      ...own.map((each) => problemElement(each, !preview.includes('class="at-problem"'))),
    );
  }
  for (const link of $$("#form nav button")) {
    const section = placed.length ? nearest(link.dataset.key) : null;
    link.classList.toggle(
      "withProblems",
      [...holders.values()].some((each) => section?.contains(each)),
    );
  }
}
