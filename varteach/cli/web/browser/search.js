// Search, by MiniSearch. The library and the text load when the box is first opened.

import { loadScript } from "./panel.js";
import { element } from "./picture.js";

const MOST_RESULTS = 30;
const EXCERPT = 170; // characters

// So that Lutkepohl finds Lütkepohl.
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

async function buildIndex({ library, passages }) {
  await Promise.all([library, passages].map(loadScript));
  const index = new window.MiniSearch({
    fields: ["heading", "text", "names"],
    tokenize: (text) => text.split(/[^\p{L}\p{M}\p{N}_]+/u),
    processTerm: folded,
    searchOptions: { boost: { heading: 4 }, prefix: (term) => term.length > 2, combineWith: "AND" },
  });
  index.addAll(window.varteachPassages.map((passage, id) => ({ ...passage, id })));
  return index;
}

function writeExcerpt(parent, text, terms) {
  const words = text.split(/([\p{L}\p{M}\p{N}_]+)/u);
  const wanted = (word) => terms.includes(folded(word));
  const first = Math.max(words.findIndex(wanted) - 14, 0);
  let length = 0;
  if (first) parent.append("…");
  for (const word of words.slice(first)) {
    if ((length += word.length) > EXCERPT) {
      parent.append("…");
      return;
    }
    if (wanted(word)) element("mark", "", parent, word);
    else parent.append(word);
  }
}

export function setSearch(dialog, opener) {
  const [box, status, list] = ["input", "p", "ol"].map((tag) => dialog.querySelector(tag));
  let building = null;

  async function look() {
    building ??= buildIndex(dialog.dataset);
    const index = await building.catch(() => (building = null));
    const query = box.value.trim();
    list.replaceChildren();
    status.textContent = index ? "" : "The search could not be loaded.";
    if (!index || !query) return;
    const boostDocument = (id) => {
      const { heading, text } = window.varteachPassages[id];
      return `${heading} ${text}`.toLowerCase().includes(query.toLowerCase()) ? 20 : 1;
    };
    const exact = index.search(query, { boostDocument });
    const found = exact.length ? exact : index.search(query, { fuzzy: 0.2 });
    const count = `${found.length} ${found.length === 1 ? "passage" : "passages"}`;
    status.textContent = found.length ? count : `Nothing was found for “${query}”.`;
    for (const { id, terms } of found.slice(0, MOST_RESULTS)) {
      const { page, anchor, chapter, heading, text } = window.varteachPassages[id];
      const link = element("a", "", element("li", "", list));
      link.href = `${encodeURIComponent(page)}#${encodeURIComponent(anchor)}`;
      element("b", "", link, heading || chapter);
      if (heading && heading !== chapter) element("small", "", link, chapter);
      writeExcerpt(element("span", "", link), text, terms);
    }
  }

  const open = () => {
    dialog.showModal();
    box.select();
    look();
  };
  opener.addEventListener("click", open);
  box.addEventListener("input", look);
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || dialog.open || event.target.matches("input:not([type])")) return;
    event.preventDefault();
    open();
  });
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    list.querySelector("a")?.click();
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || target.closest("a, button")) dialog.close();
  });
  dialog.addEventListener("keydown", (event) => {
    if (event.key === "Escape") dialog.close(); // a search box would take it to mean "clear"
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [box, ...list.querySelectorAll("a")];
    stops[stops.indexOf(document.activeElement) + step]?.focus();
  });
}
