// Saving the case, and what is offered when its file has changed meanwhile.

import { CHANGED_ON_DISK, ask } from "./api.js";
import { $ } from "./dom.js";
import { latestOnly } from "./latest.js";
import { askForName } from "./naming.js";
import { complain, dismiss, notify } from "./notices.js";

/** The edits that it replaces can be brought back with Undo. */
export async function loadFile(session) {
  try {
    await session.settled();
    const file = await ask("open", { name: session.name });
    [session.savedText, session.digest] = [file.text, file.digest];
    session.newStep();
    session.replace(file.text);
    session.newStep();
    for (const topic of ["restored", "changed"]) dismiss(topic);
  } catch (error) {
    complain(error);
  }
}

/** Checks whether the file has changed on disk, since the screen would then be out of date. */
async function warnIfChanged(session) {
  const { name, digest } = session;
  const file = await ask("open", { name }).catch(() => null); // an error is reported on saving
  if (!file || session.digest !== digest) return;
  if (file.digest === digest || file.text === session.text) return dismiss("changed");
  notify("changed", `${name} has changed on disk. This page still shows your version.`, {
    actions: { "Load the file": () => loadFile(session) },
  });
}

function saveCopy(session) {
  askForName({
    title: "Save a copy",
    name: session.name.replace(/^.*\//, "").replace(/\.\w+$/, "-copy$&"),
    button: "Save",
    async create(to) {
      const reply = await ask("copy", { name: session.name, text: session.text, to });
      await session.drafts.keep(null);
      return reply;
    },
  });
}

/** Returns the function that saves. */
export function connectSaving(session) {
  const conflict = $("#conflict");
  conflict.onclose = () => ({ load: loadFile, copy: saveCopy })[conflict.returnValue]?.(session);
  addEventListener("focus", () => warnIfChanged(session));

  return latestOnly(async () => {
    if (!(await session.settled())) return;
    const { name, text, digest } = session;
    try {
      session.digest = (await ask("save", { name, text, digest })).digest;
      session.savedText = text;
      session.newStep();
      for (const topic of ["error", "restored", "changed"]) dismiss(topic);
      await session.keep();
    } catch (error) {
      if (error.status !== CHANGED_ON_DISK) return complain(error);
      conflict.returnValue = "";
      conflict.showModal();
    }
  });
}
