// Small helpers for the page. Text goes in as text; only the server's templates go in as HTML.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Lets the user pick a file with a hidden input, and passes it to the callback. */
export function pickFile(input, take) {
  input.value = "";
  input.onchange = () => input.files.length && take(input.files[0]);
  input.click();
}
