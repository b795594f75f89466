// The screen of one case: it connects the components, and opens the file.

import { ask } from "./api.js";
import { $ } from "./dom.js";
import { connectDownloads } from "./downloads.js";
import { connectForm, listFiles } from "./form-actions.js";
import { FormView } from "./form-view.js";
import { connectNote } from "./note.js";
import { complain, notify } from "./notices.js";
import { enter, nearest } from "./places.js";
import { connectResults } from "./results.js";
import { connectSaving, loadFile } from "./saving.js";
import { Session } from "./session.js";
import { connectTabs } from "./tabs.js";
import { connectTypeAhead } from "./type-ahead.js";
import { connectYaml } from "./yaml.js";

const [FORM, NOTE, YAML] = [0, 1, 2];

function connect(session) {
  const view = new FormView(session);
  const { markLines, goToLine } = connectYaml(session);
  const selectTab = connectTabs(connectNote(session));
  const save = connectSaving(session);

  function goTo(problem) {
    const isInText = !problem.at || view.root.inert || !$("#yaml-panel").hidden;
    selectTab(isInText ? YAML : FORM);
    if (isInText) goToLine(problem.line ?? 1);
    else enter(nearest(problem.at), "center");
  }

  connectForm(session, view);
  connectTypeAhead(session, view.root);
  connectResults(session, view, { goTo, markLines });
  connectDownloads(session);

  const [undo, redo] = [() => session.undo(), () => session.redo()];
  [$("#undo").onclick, $("#redo").onclick, $("#save").onclick] = [undo, redo, save];
  session.addEventListener("state", () => {
    $("#saved").textContent = session.isSaved ? "Saved" : "Not saved";
    $("#saved").classList.toggle("unsaved", !session.isSaved);
    [$("#undo").disabled, $("#redo").disabled] = [!session.canUndo, !session.canRedo];
  });

  addEventListener("keydown", (event) => {
    const tab = { Digit1: FORM, Digit2: NOTE, Digit3: YAML }[event.code];
    const isCommand = event.ctrlKey || event.metaKey; // with Alt as well, it is AltGr
    let action;
    if (isCommand && !event.altKey)
      action = { s: save, y: redo, z: event.shiftKey ? redo : undo }[event.key.toLowerCase()];
    else if (event.altKey && !isCommand && event.key === event.code.at(-1) && tab !== undefined)
      action = () => selectTab(tab).focus();
    if (!action || $("dialog[open]")) return;
    event.preventDefault();
    action();
  });
}

function explain(draft, file, session) {
  const text = draft.is_a_revision
    ? "This is the next revision. The issued one is now in the history, and the date, the checker and the approver are cleared. Its status and its conclusion are as issued, so check them."
    : draft.digest === file.digest
      ? "Edits that were not saved have been brought back."
      : "Edits that were not saved have been brought back, but the file has changed since they were made.";
  notify("restored", text, { actions: { "Go back to the file": () => loadFile(session) } });
}

try {
  const session = new Session(new URLSearchParams(location.search).get("case"));
  const file = await ask("open", { name: session.name });
  connect(session);
  listFiles(file.files);
  const draft = session.start(file);
  if (draft) explain(draft, file, session);
} catch (error) {
  $("main").hidden = true;
  $(".bar")
    .querySelectorAll("button")
    .forEach((each) => (each.disabled = true));
  complain(error);
}
