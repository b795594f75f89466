// The text of the case, with the numbers of its lines.

import { $, element } from "./dom.js";

const PAUSE = 1000; // milliseconds without typing, after which a new undo step starts

export function connectYaml(session) {
  const [box, numbers] = [$("#yaml-panel textarea"), $("#yaml-panel pre")];
  let [withProblems, typedAt] = [new Set(), 0];

  function number() {
    const lines = box.value.split("\n").map((_, n) => n + 1);
    numbers.replaceChildren(
      ...lines.map((n) => (withProblems.has(n) ? element("mark", {}, `${n}\n`) : `${n}\n`)),
    );
    numbers.scrollTop = box.scrollTop;
  }

  /** The caret goes to the change, as it does when an editor undoes one. */
  function follow() {
    const [old, text] = [box.value, session.text];
    if (old !== text) {
      let same = 0;
      while (same < Math.min(old.length, text.length) && old.at(-1 - same) === text.at(-1 - same))
        same += 1;
      const caret = old ? text.length - same : 0;
      box.value = text;
      box.setSelectionRange(caret, caret);
    }
    number();
  }

  box.oninput = () => {
    if (Date.now() - typedAt > PAUSE) session.newStep();
    typedAt = Date.now();
    session.replace(box.value);
  };
  box.onscroll = () => (numbers.scrollTop = box.scrollTop);
  session.addEventListener("text", follow);
  session.addEventListener("state", () => (box.readOnly = session.pending.length > 0));

  return {
    markLines(lines) {
      withProblems = new Set(lines);
      number();
    },
    goToLine(line) {
      const lines = box.value.split("\n");
      const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
      box.focus();
      box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
      box.scrollTop = (box.scrollHeight * line) / lines.length - box.clientHeight / 2;
    },
  };
}
