// Starts a page: its mathematics, panels, exercises, search and contents.

import { setExercise } from "./exercise.js";
import { StoredPanel } from "./panel.js";
import { element } from "./picture.js";
import { setSearch } from "./search.js";

const all = (selector) => [...document.querySelectorAll(selector)];

// A browser would break the line between a formula and its comma.
function keepPunctuation(formula) {
  const next = formula.nextSibling;
  const marks = next?.nodeType === Node.TEXT_NODE && /^[.,;:?!)’']+/.exec(next.data);
  const last = formula.querySelector(".katex-html")?.lastElementChild;
  if (!marks || !last) return;
  const unbroken = element("span", "tex-unbroken", last.parentElement);
  unbroken.append(last);
  element("span", "tex-marks", unbroken, marks[0]);
  next.deleteData(0, marks[0].length);
}

function setMathematics() {
  // Shared, so that a \newcommand holds for the rest of the page. JupyterLab knows these two.
  const macros = { "\\mbox": "\\text{#1}", "\\label": "\\kern0pt\\@firstoftwo{}{#1}" };
  for (const formula of window.katex ? all(".tex") : []) {
    const displayMode = formula.classList.contains("tex-display");
    const options = { displayMode, macros, globalGroup: true, throwOnError: false, strict: false };
    window.katex.render(formula.textContent, formula, options);
    if (!displayMode) keepPunctuation(formula);
  }
}

function setContents(contents, menu) {
  const show = (open) => (menu.ariaExpanded = String(contents.classList.toggle("open", open)));
  menu.addEventListener("click", () => show(menu.ariaExpanded !== "true"));
  contents.addEventListener("click", ({ target }) => target.closest("a") && show(false));
  addEventListener("keydown", ({ key }) => key === "Escape" && show(false));
  const here = contents.querySelector("[aria-current=page]");
  if (here) contents.scrollTop = here.offsetTop - contents.clientHeight / 5;

  const links = all(".sections a");
  const headings = links.map((link) =>
    document.getElementById(decodeURIComponent(link.hash.slice(1))),
  );
  const follow = () => {
    const reached = headings.findLastIndex(
      (each) => each.getBoundingClientRect().top < innerHeight / 3,
    );
    links.forEach((link, place) => link.classList.toggle("reached", place === reached));
  };
  addEventListener("scroll", follow, { passive: true });
}

// Paper cannot be clicked, so the text's folds are opened for it. Hints and solutions are not.
function unfoldForPrinting() {
  let opened = [];
  addEventListener("beforeprint", () => {
    opened = all(".prose details:not([open])");
    for (const fold of opened) fold.open = true;
  });
  addEventListener("afterprint", () => {
    for (const fold of opened) fold.open = false;
  });
}

setMathematics();
for (const root of all(".panel")) new StoredPanel(root);
all(".exercise form").forEach(setExercise);
setSearch(document.querySelector("dialog.search"), document.querySelector(".bar .find"));
setContents(document.querySelector(".contents"), document.querySelector(".bar .menu"));
unfoldForPrinting();
