// Turns typing and clicks in the form into edits, and puts the focus where the user needs it next.

import { ask, upload } from "./api.js";
import { $, $$, element, pickFile } from "./dom.js";
import { complain, notify } from "./notices.js";
import { enter, nearest } from "./places.js";

export function listFiles(names) {
  $("#files").replaceChildren(...names.map((value) => element("option", { value })));
}

export function connectForm(session, view) {
  const pathOf = (holder) => JSON.parse(holder.dataset.address);
  const holderOf = (inner) => inner.closest("[data-address]");
  let formerName = ""; // of the item whose name is being retyped

  function type(control, action = "type") {
    const { split, short } = control.dataset;
    const [value, unit] = [
      $(".box > :first-child", control).value,
      $(":scope > .box > .unit", control)?.value,
    ];
    $(".box", control).classList.toggle("has-own-unit", /\d.*[^\d\s.,/±+\-−e]/i.test(value));
    return session.edit({ action, path: pathOf(control), value, unit, split, short });
  }

  function rename(input) {
    const item = holderOf(input);
    const others = $$(":scope > .item > header > .name", item.parentElement).filter(
      (each) => each !== input,
    );
    const value = input.value.trim();
    const isTaken = others.some((each) => each.value === value);
    input.setCustomValidity(isTaken ? `${value} is taken.` : value ? "" : "A name is needed.");
    if (input.validity.valid) return session.edit({ action: "rename", path: pathOf(item), value });
  }

  /** A refused name reverts to the original, and not to the last valid prefix that was typed. */
  async function finishRenaming(input) {
    if (input.validity.valid) return;
    const refusal = `${input.validationMessage} ${formerName} keeps its name.`;
    input.value = formerName;
    await rename(input);
    notify("refused", refusal, { isError: true });
  }

  async function change(holder, action, value) {
    session.newStep();
    const done = session.edit({ action, path: pathOf(holder), value });
    session.newStep();
    await done;
  }

  async function add(button, list) {
    await change(list, button.dataset.action, button.value);
    enter($$(":scope > .item", list).at(-1));
  }

  async function move(button, item) {
    const { action } = button.dataset;
    const [list, place] = [item.parentElement, pathOf(item).at(-1) + (action === "up" ? -1 : 1)];
    view.forget(list.dataset.at);
    view.asked.add(list.dataset.at);
    await change(item, action);
    const moved = $$(":scope > .item", list)[place];
    if (action === "repeat") enter(moved);
    else if (moved)
      (
        $(`:scope > header > [data-action=${action}]:enabled`, moved) ?? $(".tool:enabled", moved)
      ).focus();
  }

  const actions = {
    add,
    name: add,
    blank: (button) => change(button, "blank"),
    clear: (button) => change(button, "clear"),
    up: move,
    down: move,
    repeat: move,
    async remove(_, holder) {
      const [above, isAnItem] = [holder.parentElement, holder.matches(".item")];
      view.forget((isAnItem ? above : holder).dataset.at);
      if (isAnItem) view.asked.add(above.dataset.at);
      await change(holder, "remove");
      if (document.activeElement === document.body)
        $(":scope > .add, .fold", above)?.focus({ preventScroll: true });
    },
    async fold(button, group) {
      const { key } = button.dataset;
      if (!view.opened.delete(key)) view.opened.add(key);
      await session.refresh();
      if (document.activeElement === button)
        enter($(":scope > .controls > .absent, :scope > .offers", group));
    },
    async show({ dataset: { key } }) {
      view.asked.add(key);
      await session.refresh();
      enter(nearest(key));
    },
    go: ({ dataset: { key } }) => enter(nearest(key), "start"),
    choose(_, control) {
      pickFile($("#any-file"), async (file) => {
        try {
          $("input", control).value = (await upload("add-file", file, session.name)).file;
          session.newStep();
          type(control);
          listFiles((await ask("files", { name: session.name })).files);
        } catch (error) {
          complain(error);
        }
      });
    },
  };

  function on(kind, handle) {
    view.root.addEventListener(
      kind,
      (event) => session.isFormOutdated || handle(event.target, event),
    );
  }

  on("focusin", () => session.newStep());
  view.root.addEventListener("focusin", ({ target }) => {
    if (target.matches(".name") && target.validity.valid) formerName = target.value;
  });
  on("input", (target) => (target.matches(".name") ? rename(target) : type(holderOf(target))));
  on("change", (target) => {
    if (target.matches(".name")) finishRenaming(target);
    else if (!target.matches(".unit") && !target.value.trim()) type(holderOf(target), "clear");
  });
  on("click", (target) => {
    const button = target.closest("[data-action]");
    if (button) actions[button.dataset.action](button, holderOf(button));
  });
  on("keydown", (target, event) => {
    if (event.key === "Enter" && target.matches(".formula textarea")) event.preventDefault();
    if (event.altKey && !event.ctrlKey && event.key === "s") {
      event.preventDefault();
      $(":scope > .cite", holderOf(target) ?? target)?.click();
    }
  });
  // A single-line input would join pasted cells, so that 1 and 200 would become 1200.
  on("paste", (target, event) => {
    const pasted = event.clipboardData.getData("text").trim();
    if (!target.matches(".box > input")) return;
    if (!holderOf(target).dataset.split && !/\d\s*[\n\t]\s*\d/.test(pasted)) return;
    event.preventDefault();
    const values = pasted.replace(/\s*[\n\t]\s*/g, "; ");
    target.setRangeText(values, target.selectionStart, target.selectionEnd, "end");
    type(holderOf(target));
  });
}
