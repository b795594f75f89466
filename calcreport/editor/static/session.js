// One case being edited. Its text is the only state: the form, the results and the note follow it.
//
// Every tab that has the case open follows the one that is edited, so they keep one draft.
//
// Events: "state" when anything changes, "text" when the text does, "files" when a file that it
// names does, and "form" with a new form.

import { Stopped, ask } from "./api.js";
import { Drafts, keyOf } from "./drafts.js";
import { latestOnly } from "./latest.js";
import { complain, dismiss, notify } from "./notices.js";

const MOST_UNDONE = 200;
const OF_ANOTHER_TAB = -2; // a step that no edit here has
const RESHAPING = ["repeat", "remove", "up", "down"];

export class Session extends EventTarget {
  id = crypto.randomUUID(); // so that another tab's requests do not cancel this one's
  text = "";
  savedText = "";
  digest = ""; // of the file, when its text was taken
  files = ""; // the digests of the files that the case named, when it was last worked
  pending = []; // edits of the form that the server has not yet made to the text
  isFormOutdated = true; // the form's controls may no longer match the keys of the text
  awaitsForm = true;
  view = () => ({}); // which keys the form shows
  #past = [];
  #future = [];
  #step = 0; // edits in one step are undone together
  #lastStep = -1;
  #sending = null;
  #otherTabs;

  constructor(name) {
    super();
    this.name = name;
    this.drafts = new Drafts(name);
    this.#otherTabs = new BroadcastChannel(keyOf(name));
    this.#otherTabs.onmessage = ({ data }) => this.#follow(data);
  }

  get isSaved() {
    return this.text === this.savedText && !this.pending.length;
  }
  get canUndo() {
    return this.#past.length > 0;
  }
  get canRedo() {
    return this.#future.length > 0;
  }

  /** `file` is the server's reply. Returns the draft that was restored, if there was one. */
  start(file) {
    const draft = this.drafts.latest(file.draft);
    const isNewer = draft && (draft.text !== file.text || draft.pending?.length);
    [this.text, this.savedText, this.digest] = [file.text, file.text, file.digest];
    if (isNewer) {
      this.#take(draft.text, this.newStep());
      [this.digest, this.pending] = [draft.digest, draft.pending ?? []];
    } else {
      this.#tell("text");
    }
    this.newStep();
    if (draft) this.keep();
    this.refresh();
    return isNewer ? draft : null;
  }

  newStep() {
    return ++this.#step;
  }

  edit(edit) {
    const last = this.pending.at(-1);
    const isRetyped =
      last?.step === this.#step &&
      last.action === edit.action &&
      String(last.path) === String(edit.path);
    if (isRetyped && last !== this.#sending) this.pending.pop();
    this.pending.push({ ...edit, step: this.#step });
    this.isFormOutdated ||= RESHAPING.includes(edit.action);
    this.keep();
    return this.refresh();
  }

  /** From the YAML tab, or from the file. */
  replace(text) {
    this.#take(text, this.#step);
    return this.#replaced();
  }

  noteFiles(files) {
    if (files === this.files) return;
    this.files = files;
    this.#tell("files");
  }

  undo() {
    return this.#travel(this.#past, this.#future);
  }

  redo() {
    return this.#travel(this.#future, this.#past);
  }

  /** Resolves with whether every edit is now in the text. */
  async settled() {
    if (this.pending.length) await this.refresh();
    return !this.pending.length;
  }

  keep() {
    const { text, savedText, digest, pending } = this;
    this.#tell("state");
    if (!pending.length) this.#otherTabs.postMessage({ text, savedText, digest });
    return this.drafts.keep(this.isSaved ? null : { text, digest, pending });
  }

  /** Applies the pending edits one by one, and then emits the new form. */
  refresh() {
    this.awaitsForm = true;
    this.#tell("state");
    return this.#refresh();
  }

  #refresh = latestOnly(async (isLatest) => {
    try {
      let form;
      do form = await this.#sendOne();
      while (this.pending.length);
      dismiss("stopped");
      if (!isLatest()) return;
      this.#tell("form", form);
      this.isFormOutdated = this.awaitsForm = false;
    } catch (error) {
      complain(error);
      if (this.isFormOutdated) this.#tell("form", null);
      this.#tell("text"); // so that an old result is not taken for that of these edits
    }
    this.#tell("state");
  });

  async #sendOne() {
    const edit = (this.#sending = this.pending[0]);
    let reply;
    try {
      reply = await ask("edit", { text: this.text, edit, ...this.view() });
    } catch (error) {
      if (edit && !(error instanceof Stopped)) this.pending.shift();
      throw error;
    }
    if (edit) {
      this.pending.shift();
      if (reply.refused) notify("refused", reply.refused, { isError: true });
      else dismiss("refused");
      if (reply.text !== this.text) this.#take(reply.text, edit.step);
      this.keep();
    }
    return reply.form;
  }

  /** Consecutive changes from another tab count as one undo step here. */
  #follow({ text, savedText, digest }) {
    [this.savedText, this.digest] = [savedText, digest];
    if (text === this.text) return this.#tell("state");
    this.pending = [];
    this.#take(text, OF_ANOTHER_TAB);
    this.isFormOutdated = true;
    this.refresh();
  }

  #take(text, step) {
    if (step !== this.#lastStep) this.#past.push(this.text);
    this.#past.splice(0, this.#past.length - MOST_UNDONE);
    [this.text, this.#lastStep, this.#future.length] = [text, step, 0];
    this.#tell("text");
  }

  async #travel(from, to) {
    if (!(await this.settled())) return;
    while (from.at(-1) === this.text) from.pop();
    if (from.length) {
      to.push(this.text);
      this.text = from.pop();
      this.#tell("text");
    }
    this.newStep();
    return this.#replaced();
  }

  #replaced() {
    this.isFormOutdated = true;
    this.keep();
    return this.refresh();
  }

  #tell(kind, detail) {
    this.dispatchEvent(new CustomEvent(kind, { detail }));
  }
}
