// A panel that looks its states up. Python has run each one, and has said where each move leads.

import { Controls } from "./controls.js";
import { Display, element, least } from "./picture.js";

const NARROW = 520; // pixels of picture, below which the layout for a phone is used
const TEXTS = ["svg", "narrow", "sentence", "aside", "code", "form"];

// A file of states is a script that calls this. Its name is the digest of what it holds.
const packed = new Map();
window.varteachStates = (name, text) => packed.set(name, text);

export function loadScript(address) {
  return new Promise((onload, onerror) => {
    document.head.append(
      Object.assign(document.createElement("script"), { src: address, onload, onerror }),
    );
  });
}

async function unpack(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let place = 0; place < bytes.length; place += 1) bytes[place] = binary.charCodeAt(place);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

export class StoredPanel {
  constructor(root) {
    this.stored = JSON.parse(root.querySelector("script").textContent);
    this.box = element("div", "vt-panel", root);
    this.controls = new Controls(this.box, (number, pick) => this.move(number, pick));
    this.display = new Display(element("div", "", this.box), {
      drag: (place) => this.drag(place),
      reset: () => this.go(0),
    });
    this.display.picture.offers = (handle) => this.album && handle.name in this.state.tracks;
    this.album = this.loading = null;
    this.go(0);
    new ResizeObserver(() => this.narrow === this.isNarrow() || this.draw()).observe(this.box);
    const near = new IntersectionObserver(
      (seen) => {
        if (!seen.some((each) => each.isIntersecting)) return;
        near.disconnect();
        this.load();
      },
      { rootMargin: "200px" },
    );
    near.observe(root);
  }

  load() {
    this.loading ??= loadScript(this.stored.address)
      .then(() => unpack(packed.get(this.stored.name)))
      .then((album) => {
        this.album = album;
        this.box.dataset.loaded = "";
        this.draw();
      })
      .catch(() => {
        this.loading = null;
      });
    return this.loading;
  }

  isNarrow() {
    const width = this.display.picture.root.clientWidth;
    return width > 0 && width < NARROW;
  }

  go(number) {
    this.number = number;
    this.state = number ? { ...this.album.states[number] } : this.stored.opening;
    for (const name of number ? TEXTS : []) {
      this.state[name] = this.state[name].map((piece) => this.album.pieces[piece]).join("");
    }
    this.narrow ??= this.isNarrow();
    this.draw(this.narrow);
  }

  draw(narrow = this.isNarrow()) {
    const { state, display } = this;
    this.narrow = narrow;
    display.show({ ...state, svg: narrow ? state.narrow : state.svg });
    const stranded = this.number && !Object.keys(state.moves).length;
    this.controls.show(state.form, state.moves, stranded ? "Press Reset to use the controls." : "");
  }

  async move(number, pick) {
    if (!this.album && !(await this.waitForStates())) return;
    const { moves, borrowed, form } = this.state;
    const end = pick(moves[number] ?? [], this.album.landmarks[number])?.[1] ?? this.number;
    if (end === this.number) {
      this.controls.show(form, moves, this.controls.note.textContent);
      return;
    }
    const before = this.controls.readings(number);
    this.go(end);
    if (!borrowed.includes(end)) return;
    const changed = this.controls.readings(number).filter((words) => !before.includes(words));
    if (changed.length) this.controls.note.textContent = `To allow that, ${changed.join(" and ")}.`;
  }

  async waitForStates() {
    const turn = (this.turn = {});
    this.display.work({ label: "Loading the panel" });
    await this.load();
    if (turn !== this.turn) return false; // a later move has taken over
    this.display.work(null);
    if (this.album) return true;
    const reason = "The panel's states could not be loaded, so it cannot move.";
    this.controls.show(this.state.form, this.state.moves, reason);
    return false;
  }

  drag({ x, y }) {
    const { drag } = this.display.picture;
    const { chart, name, x: from, until: to } = drag.handle;
    drag.track ??= this.album.tracks[this.state.tracks[name]];
    const scale = ([low, high], axis) => chart.box[2 + axis] / (high - low);
    const [wide, tall] = [chart.xlim, chart.ylim].map(scale);
    const gap = ([, left, top, until]) => {
      const stretched = until === null ? 0 : until - left - (to - from);
      return Math.hypot((left - x) * wide, top === null ? 0 : (top - y) * tall, stretched * wide);
    };
    const [nearest] = least(drag.track, gap);
    if (nearest !== this.number) this.go(nearest);
  }
}
