// Updates the DOM to match new HTML, and reuses existing elements, so that the focus, the scroll
// position and a click in progress all survive.

/** Elements for which `isSpared` returns true are not changed. */
export function morph(target, html, isSpared) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(target, template.content, isSpared);
}

function morphChildren(old, fresh, isSpared) {
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map((each) => each.id));
  const named = new Map();
  for (const child of [...old.childNodes]) {
    if (child.id && ids.has(child.id)) named.set(child.id, child);
    else if (child.id) child.remove();
  }
  let cursor = old.firstChild;
  for (const child of wanted) {
    const isLike = cursor && !cursor.id && cursor.nodeName === child.nodeName;
    const kept = child.id ? named.get(child.id) : isLike && cursor;
    // A moved element loses the focus, so the elements before it are removed instead.
    while (kept && cursor !== kept && !cursor.id) cursor = removed(cursor);
    if (kept && kept === cursor) cursor = cursor.nextSibling;
    else old.insertBefore(kept || child, cursor);
    if (kept) morphNode(kept, child, isSpared);
  }
  while (cursor) cursor = removed(cursor);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function morphNode(old, fresh, isSpared) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  if (isSpared(old)) return;
  if (old.nodeName !== fresh.nodeName) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames())
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes)
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const value = fresh.value;
  morphChildren(old, fresh, isSpared);
  if (old.matches("input, select, textarea") && old.value !== value) old.value = value;
}
