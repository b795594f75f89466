// The first screen: starting a case, and revising an issued note.

import { Stopped, ask, upload } from "./api.js";
import { $, $$, pickFile } from "./dom.js";
import { askForName } from "./naming.js";
import { complain, dismiss } from "./notices.js";
import { withProgress } from "./progress.js";

async function revise(file) {
  dismiss("error");
  try {
    const checked = await withProgress(`Verifying ${file.name}`, () => upload("verify", file));
    askForName({
      title: file.name,
      about: checked.findings,
      name: checked.name,
      button: checked.is_altered ? "Open its case all the same" : "Open for the next revision",
      create: (name) => upload("revise", file, name),
    });
  } catch (error) {
    complain(error);
  }
}

/** One at a time, so that a case which is opened meanwhile does not wait behind them all. */
async function drawCards() {
  for (const card of $$(".card")) {
    const picture = $(".picture", card);
    try {
      picture.innerHTML = (await ask("picture", { name: card.dataset.starter })).html;
    } catch (error) {
      if (error instanceof Stopped) return; // after any other error, the card has no drawing
    }
    picture.ariaBusy = "false";
    trim($("svg", picture));
  }
}

/** A figure is as wide as a page, whatever it shows. */
function trim(svg) {
  if (!svg) return;
  const { x, y, width, height } = svg.getBBox();
  svg.setAttribute("viewBox", `${x - 2} ${y - 2} ${width + 4} ${height + 4}`);
}

for (const card of $$(".card")) {
  card.onclick = () =>
    askForName({
      title: card.ariaLabel,
      about: $("#of-a-starter").innerHTML,
      name: card.dataset.name,
      button: "Create",
      create: (name) => ask("start", { name, starter: card.dataset.starter }),
    });
}
$("#choose-note").onclick = () => pickFile($("#note-file"), revise);
for (const kind of ["dragover", "dragleave", "drop"]) {
  addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    if (kind === "drop" && event.dataTransfer.files.length) revise(event.dataTransfer.files[0]);
  });
}
addEventListener("pageshow", (event) => event.persisted && location.reload());
drawCards();
