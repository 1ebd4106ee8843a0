// A panel's native controls. Their HTML comes with each state, so they always show that state.

import { element, least } from "./picture.js";

const FIXED = "Fixed here. It moves in JupyterLab.";
const PULL = { mouse: 3, touch: 7 }; // pixels
const DEFAULTS = {
  range: ["value", "defaultValue"],
  checkbox: ["checked", "defaultChecked"],
  option: ["selected", "defaultSelected"],
};
const MOST_NOTCHES = 24;
const UNSTORED = " (in JupyterLab)";

// Make `old` like `fresh`, keeping its elements, so that a drag and the keyboard's focus go on.
function morph(old, fresh) {
  const [have, want] = [[...old.childNodes], [...fresh.childNodes]];
  want.forEach((node, place) => {
    const mine = have[place];
    if (!mine) old.append(node);
    else if (mine.nodeName !== node.nodeName) mine.replaceWith(node);
    else if (!mine.isEqualNode(node)) update(mine, node);
  });
  for (const spare of have.slice(want.length)) spare.remove();
}

function update(mine, node) {
  if (mine.nodeType !== Node.ELEMENT_NODE) {
    mine.nodeValue = node.nodeValue;
    return;
  }
  for (const { name } of [...mine.attributes]) {
    if (!node.hasAttribute(name)) mine.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) {
    if (mine.getAttribute(name) !== value) mine.setAttribute(name, value);
  }
  morph(mine, node);
}

// Small marks under a slider's track, at the stops that are stored.
function notches(slider, places) {
  const [low, high] = [Number(slider.min), Number(slider.max)];
  const at = places.map(([place]) => ((100 * (place - low)) / (high - low)).toFixed(1));
  const bands = at.map(
    (x) => `#0000 calc(${x}% - .5px), currentColor 0 calc(${x}% + .5px), #0000 0`,
  );
  if (places.length > MOST_NOTCHES) return;
  slider.parentElement.style.backgroundImage = `linear-gradient(90deg, ${bands})`;
}

function mark(row, places) {
  const field = row.querySelector("input, select, button");
  // Or going back to the page would restore a value without its picture.
  field.setAttribute("autocomplete", "off");
  if (!places) {
    field.disabled = true;
    if (row.hasAttribute("data-off")) return; // the panel itself has disabled it
    row.classList.add("vt-fixed");
    row.title = field.ariaDescription = FIXED;
  } else if (field.type === "range") {
    notches(field, places);
  } else {
    for (const option of field.options ?? []) {
      option.disabled = !places.some(([place]) => place === Number(option.value));
      if (option.disabled) option.text += UNSTORED;
    }
  }
}

export class Controls {
  // `onMove` hears a control's number, and a function that picks one of its [place, state] pairs.
  constructor(parent, onMove) {
    this.root = element("div", "vt-controls", parent);
    this.column = element("div", "", this.root);
    this.legend = element("div", "vt-legend", this.root, FIXED);
    this.note = element("div", "vt-note", this.root);
    this.note.setAttribute("role", "status");
    this.tab = 0;
    this.pointing = false;
    const moved = ({ target }) => {
      const row = target.closest("[data-dial]");
      if (row) onMove(Number(row.dataset.dial), this.picker(target));
    };
    this.column.addEventListener("input", moved);
    this.column.addEventListener("click", (event) => {
      if (event.target.matches("[role=tab]")) this.openTab(event.target);
      else if (event.target.matches("button")) moved(event);
    });
    this.column.addEventListener("pointerdown", (event) => (this.pointing = event.pointerType));
    // A finger's drag is "cancelled" as it starts, so the release of the slider ends it instead.
    for (const kind of ["change", "keydown"]) {
      this.column.addEventListener(kind, () => (this.pointing = false));
    }
  }

  picker(field) {
    const [from, to] = [Number(field.getAttribute("value")), Number(field.value)];
    if (field.type === "range") {
      const gap = ([place]) => Math.abs(place - to);
      // An arrow key goes on to the next stop, however far.
      const onward = ([place]) => Math.sign(place - from) === Math.sign(to - from);
      if (!this.pointing) return (places) => least(places.filter(onward), gap);
      // A hand takes the nearest, but is drawn to those that the text names: some are tiny.
      const reach =
        (PULL[this.pointing] ?? PULL.mouse) * ((field.max - field.min) / field.clientWidth);
      return (places, landmarks = []) => {
        const named = places.filter((each) => landmarks.includes(each[0]) && gap(each) < reach);
        return least(named.length ? named : places, gap);
      };
    }
    if (field.options) return (places) => places.find(([place]) => place === to);
    return (places) => places.find(([place]) => place > from) ?? places[0];
  }

  show(form, moves, note = "") {
    const fresh = document.createElement("div");
    fresh.innerHTML = form;
    for (const row of fresh.querySelectorAll(".vt-control")) mark(row, moves[row.dataset.dial]);
    this.arrangeTabs(fresh);
    morph(this.column, fresh);
    // A field that has been moved no longer follows its attributes.
    for (const field of this.column.querySelectorAll("input[type], option")) {
      const [now, due] = DEFAULTS[field.type] ?? DEFAULTS.option;
      if (field[now] !== field[due]) field[now] = field[due];
    }
    this.legend.hidden = !this.column.querySelector(".vt-fixed");
    this.note.textContent = note;
  }

  // Where each slider but one now stands, in words.
  readings(except) {
    const sliders = this.column.querySelectorAll(
      `[data-dial]:not([data-dial="${except}"]) [type=range]`,
    );
    return [...sliders].map(
      (slider) => `“${slider.ariaLabel}” has moved to ${slider.ariaValueText}`,
    );
  }

  openTab(tab) {
    this.tab = [...tab.parentElement.children].indexOf(tab);
    this.arrangeTabs(this.column);
  }

  arrangeTabs(column) {
    for (const tabs of column.querySelectorAll(".vt-tabs")) {
      const [titles, ...pages] = tabs.children;
      pages.forEach((page, place) => {
        page.hidden = place !== Math.min(this.tab, pages.length - 1);
        titles.children[place].ariaSelected = String(!page.hidden);
      });
    }
  }
}
