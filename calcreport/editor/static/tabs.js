// The three views of a case, as tabs that the arrow keys also move between.

import { $, $$ } from "./dom.js";

/** Returns a function that selects a tab by its index. */
export function connectTabs(opened) {
  const tabs = $$("[role=tab]");

  function select(place) {
    for (const [n, tab] of tabs.entries()) {
      tab.ariaSelected = n === place;
      tab.tabIndex = n === place ? 0 : -1;
      $(`#${tab.getAttribute("aria-controls")}`).hidden = n !== place;
    }
    opened();
    return tabs[place];
  }

  for (const [n, tab] of tabs.entries()) {
    tab.onclick = () => select(n);
    tab.onkeydown = ({ key }) => {
      const step = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[key];
      if (step) select((n + step) % tabs.length).focus();
    };
  }
  select(0);
  return select;
}
