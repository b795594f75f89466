// Asks for the name of a new case, until it gets one that can be used, and opens that case.

import { goToCase } from "./api.js";
import { $ } from "./dom.js";
import { forgetDraft } from "./drafts.js";

/** `about` is HTML from the server. `create` takes the name, and gives the server's reply. */
export function askForName({ title, about = "", name, button, create }) {
  const dialog = $("#naming");
  const [input, problem, submit] = ["input", ".problem", ".primary"].map((each) => $(each, dialog));
  $("h2", dialog).textContent = title;
  $(".about", dialog).innerHTML = about;
  $(".cancel", dialog).onclick = () => dialog.close();
  [input.value, submit.textContent, submit.disabled, problem.hidden] = [name, button, false, true];
  $("form", dialog).onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    try {
      const created = await create(input.value);
      forgetDraft(created.name);
      goToCase(created.name);
    } catch (error) {
      [problem.textContent, problem.hidden, submit.disabled] = [error.message, false, false];
      input.focus();
    }
  };
  dialog.showModal();
  input.focus();
  input.setSelectionRange(0, name.lastIndexOf("."));
}
