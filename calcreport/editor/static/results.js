// Works the case after each change, and shows its results or its problems.

import { annotate, problemElement } from "./annotations.js";
import { OVERTAKEN, ask } from "./api.js";
import { $, $$, element } from "./dom.js";
import { latestOnly } from "./latest.js";
import { isWithin, nearest } from "./places.js";

const PATIENCE = 3000; // milliseconds; after this, a newer calculation cancels the running one

/** `goTo` takes the user to a problem. `markLines` takes the lines that have one. */
export function connectResults(session, view, { goTo, markLines }) {
  let outcome = { problems: [], previews: {} };
  let workedText = null;

  function markBusy() {
    $("#outcome").ariaBusy = workedText !== session.text || session.pending.length > 0;
  }

  function listProblems({ problems, notes }, title) {
    $("#problems").hidden = !problems.length;
    $("#problems h2").textContent =
      title ?? (problems.length === 1 ? "1 problem to mend" : `${problems.length} problems to mend`);
    const items = problems.map((problem) => {
      const where = problem.where || (problem.line ? `Line ${problem.line}` : "");
      const link =
        problem.at || problem.line
          ? element("button", { onclick: () => goTo(problem) }, where)
          : element("b", {}, where);
      return element("li", {}, link, problemElement(problem));
    });
    $("#problems ul").replaceChildren(
      ...items,
      ...notes.map((each) => element("li", { className: "muted" }, each)),
    );
  }

  /** Of a project's drawings, that of the part being edited comes first. */
  function raiseDrawing() {
    const [at, figures] = [
      document.activeElement.closest("[data-at]")?.dataset.at,
      $$("#results figure"),
    ];
    const own = at && figures.find(({ dataset }) => dataset.of && isWithin(at, dataset.of));
    if (own && own !== figures[0]) figures[0].before(own);
  }

  function show(title) {
    if (outcome.results) $("#results").innerHTML = outcome.results;
    raiseDrawing();
    const isStale = !outcome.results && $("#results").hasChildNodes();
    $("#outcome").classList.toggle("stale", isStale);
    $("#stale").hidden = !isStale;
    listProblems(outcome, title);
    markLines(outcome.problems.map((each) => each.line));
    annotate(outcome);
    const before = String(view.withProblems);
    view.withProblems = outcome.problems.map((each) => each.at).filter(Boolean);
    if (String(view.withProblems) !== before && view.withProblems.some((at) => nearest(at)?.dataset.at !== at))
      session.refresh();
  }

  let started = 0;
  const work = latestOnly(async () => {
    const [text, own] = [session.text, ++started];
    let [reply, title] = [null, null];
    try {
      reply = await ask("work", { name: session.name, text, tab: session.id });
    } catch (error) {
      if (error.status === OVERTAKEN && own !== started) return;
      [reply, title] = [
        { problems: [{ text: error.message }], notes: [], previews: {} },
        "No result",
      ];
    }
    if (own !== started) return;
    [outcome, workedText] = [reply, text];
    session.noteFiles(reply.files ?? session.files);
    show(title);
    markBusy();
  }, PATIENCE);

  // While the user was away, a file that the case names may have been changed, or put in place.
  addEventListener("focus", () => {
    if (!session.files && !outcome.problems.length) return;
    workedText = null;
    markBusy();
    work();
  });
  session.addEventListener("text", work);
  session.addEventListener("state", markBusy);
  view.root.addEventListener("focusin", raiseDrawing);
  view.addEventListener("drawn", () => annotate(outcome));
}
