// The whole note, rendered again after each change while its tab is open. No script runs in its frame.

import { OVERTAKEN, askForFile } from "./api.js";
import { $ } from "./dom.js";
import { latestOnly } from "./latest.js";

/** Returns what to call when the tab is opened. */
export function connectNote(session) {
  const panel = $("#note-panel");
  const [frame, banner] = [$("iframe", panel), $(".banner", panel)];
  let [shownText, shownFiles] = [null, null];

  /** Replaces the contents of the old page, so that the scroll position is kept. */
  function show(html) {
    const [page, place] = [frame.contentDocument, frame.contentWindow.scrollY];
    page.open();
    page.write(html);
    page.close();
    frame.contentWindow.scrollTo(0, place);
    frame.contentWindow.addEventListener("focus", () => dispatchEvent(new Event("focus")));
    page.addEventListener("keydown", (event) => {
      if (!dispatchEvent(new KeyboardEvent("keydown", event))) event.preventDefault(); // the editor's shortcuts
    });
    page.addEventListener("click", (event) => {
      const link = event.target.closest("a");
      if (!link) return;
      event.preventDefault();
      page.getElementById(link.getAttribute("href").slice(1))?.scrollIntoView();
    });
  }

  const update = latestOnly(async (isLatest) => {
    if (panel.hidden) return;
    panel.ariaBusy = "true";
    if (session.pending.length && !(await session.settled())) return; // it stays dimmed
    const { text, files } = session;
    let problem = "";
    if (shownText === null) [banner.textContent, banner.hidden] = ["Setting the note…", false];
    try {
      const asked = { name: session.name, text, tab: session.id, ending: ".html" };
      if (text !== shownText || files !== shownFiles)
        show(await (await askForFile("note", asked)).text());
      [shownText, shownFiles] = [text, files];
    } catch (error) {
      if (error.status === OVERTAKEN && !isLatest()) return;
      problem = `${shownText === null ? "There is no note yet." : "This note is out of date."} ${error.message.split("\n")[0]}`;
    }
    [banner.textContent, banner.hidden] = [problem, !problem];
    panel.classList.toggle("stale", Boolean(problem));
    panel.ariaBusy = !isLatest();
  });

  for (const kind of ["text", "files"]) session.addEventListener(kind, update);
  return update;
}
