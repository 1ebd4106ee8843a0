// A panel's picture on any page: pointing, Pin and dragging. It knows nothing of Jupyter, and
// does no econometrics: every number that it shows was written into the SVG's <metadata>.

const SVG = "http://www.w3.org/2000/svg";
const NEAR = 12; // how close, in the picture's pixels, the pointer must be to read a spot
const REACH = 30; // and to pick up a handle

export function element(tag, className, parent, text = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  parent.append(made);
  return made;
}

function shape(tag, attributes, parent) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  parent.append(made);
  return made;
}

export function least(items, cost) {
  return items.reduce((best, item) => (cost(item) < cost(best) ? item : best), items[0]);
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Between a chart's own units and the picture's pixels.
const across = ({ box, xlim }, x) => box[0] + (box[2] * (x - xlim[0])) / (xlim[1] - xlim[0]);
const down = ({ box, ylim }, y) => box[1] + (box[3] * (ylim[1] - y)) / (ylim[1] - ylim[0]);
const xAt = ({ box, xlim }, x) => xlim[0] + ((x - box[0]) / box[2]) * (xlim[1] - xlim[0]);
const yAt = ({ box, ylim }, y) => ylim[1] - ((y - box[1]) / box[3]) * (ylim[1] - ylim[0]);

function holds({ box }, { x, y }, slack) {
  const [left, top, width, height] = box;
  return x > left - slack && x < left + width + slack && y > top - slack && y < top + height + slack;
}

// Reading a chart

const typeset = (number) => number.replace(/^-/, "−").replace("inf", "∞");

function valueAt(series, index) {
  const [value, lower, upper] = [series.values, series.lower, series.upper].map(
    (numbers) => numbers?.split(" ")[index],
  );
  const text = value === undefined ? `${typeset(lower)} to ${typeset(upper)}` : typeset(value);
  return text.includes("nan") ? null : { text, y: series.line ? Number.parseFloat(value) : NaN };
}

function heading(chart, name, plain = true) {
  return plain && chart.xlabel ? `${chart.xlabel}: ${typeset(name)}` : typeset(name);
}

// Every x at which the chart has something to read, in order.
function stops(chart, places) {
  const lists = [...chart.series.map((series) => places[series.places]), ...chart.spots];
  const inside = (x) => x >= chart.box[0] - 0.5 && x <= chart.box[0] + chart.box[2] + 0.5;
  return [...new Set(lists.flatMap((list) => list.x))].filter(inside).sort((a, b) => a - b);
}

function readSeries(chart, places, x) {
  const found = { x, rows: [], dots: [] };
  for (const series of chart.series) {
    const { x: pixels, names, plain } = places[series.places];
    const index = pixels.findIndex((pixel) => Math.abs(pixel - x) < 0.011);
    const value = index < 0 ? null : valueAt(series, index);
    if (!value) continue;
    found.title ??= heading(chart, names[index], plain);
    const row = { color: series.color, name: series.name || chart.ylabel, value: value.text };
    if (series.lower === undefined) found.rows.unshift(row);
    else found.rows.push(row);
    const y = value.text.endsWith("%") ? value.y / 100 : value.y;
    if (Number.isFinite(y)) found.dots.push({ x, y: down(chart, y), color: series.color });
  }
  return found.rows.length ? found : null;
}

function readSpot(chart, distance) {
  const all = chart.spots.flatMap((spots) =>
    spots.x.map((x, index) => ({ spots, index, x, y: spots.y[index] })),
  );
  const spot = least(all, distance);
  if (!spot || distance(spot) > NEAR) return null;
  const { spots, index, x, y } = spot;
  const dots = [{ x, y, color: spots.color }];
  if (spots.notes) return { title: spots.notes[index], rows: [], dots };
  const value = typeset(spots.values.split(" ")[index]);
  const rows = [{ color: spots.color, name: spots.name || chart.ylabel, value }];
  return { title: heading(chart, spots.names[index]), rows, dots };
}

// What is at this pixel. From the keyboard there is no y.
function read(chart, places, { x, y }) {
  const stop = least(stops({ ...chart, spots: [] }, places), (each) => Math.abs(each - x));
  const column = stop === undefined ? null : readSeries(chart, places, stop);
  const spot = readSpot(chart, (each) => Math.hypot(each.x - x, each.y - (y ?? each.y)));
  if (!column || !spot) return column ?? spot;
  if (Math.abs(spot.dots[0].x - column.x) > 0.1) {
    return Math.abs(spot.dots[0].x - x) < Math.abs(column.x - x) || y !== undefined ? spot : column;
  }
  const named = spot.rows.filter((row) => row.name !== chart.ylabel);
  return { ...column, rows: [...column.rows, ...named] };
}

// The picture

export class Picture {
  // `onDrag` hears {name, x, y, gesture} in the chart's own units. Without it there are no handles.
  constructor(parent, onDrag = null) {
    this.root = element("div", "vt-picture", parent);
    this.canvas = element("div", "vt-canvas", this.root);
    this.knobs = element("div", "vt-handles", this.root);
    this.tip = element("div", "vt-tip", this.root);
    this.tip.hidden = true;
    this.tip.setAttribute("aria-live", "polite");
    this.root.tabIndex = 0;
    this.onDrag = onDrag;
    this.offers = () => true; // a web page leaves out a handle that has nowhere to go
    this.svg = this.pinned = this.pointer = this.drag = this.marker = null;
    this.data = { charts: [], places: [] };
    const listeners = {
      pointerdown: (event) => this.press(event),
      pointermove: (event) => this.move(event),
      pointerup: () => this.release(),
      pointercancel: () => {
        this.release();
        this.point(null);
      },
      pointerleave: (event) => event.pointerType === "touch" || this.point(null),
      keydown: (event) => this.key(event),
      blur: () => this.point(null),
    };
    for (const [kind, listener] of Object.entries(listeners)) {
      this.root.addEventListener(kind, listener);
    }
  }

  show(svg) {
    if (svg === this.source) {
      this.placeHandles();
      return;
    }
    this.canvas.innerHTML = this.source = svg;
    this.svg = this.canvas.firstElementChild;
    this.data = JSON.parse(this.svg.querySelector("metadata").textContent);
    this.drawPinned();
    this.placeHandles();
    this.point(this.pointer);
  }

  get size() {
    return this.svg.viewBox.baseVal;
  }

  // Pin

  pin(on) {
    const copy = (path) => {
      const made = path.cloneNode();
      // Of bars, only the tops are kept.
      const tops = path.getAttribute("d").replace(/V.*?z/g, "");
      if (path.matches(".vt-bars")) made.setAttribute("d", tops);
      return made;
    };
    const copies = (chart) => [...chart.querySelectorAll(":scope > path[class]")].map(copy);
    const paths = on && [...this.svg.querySelectorAll(".vt-chart")].map(copies);
    this.pinned = on ? { ...this.data, paths } : null;
    this.drawPinned();
  }

  // The pinned chart in this place, if it measured the same things.
  pinnedChart(number) {
    const [now, then] = [this.data.charts[number], this.pinned?.charts[number]];
    const alike = then?.ruled && then.xlabel === now.xlabel && then.ylabel === now.ylabel;
    return alike && this.pinned.charts.length === this.data.charts.length ? then : null;
  }

  drawPinned() {
    for (const old of this.svg.querySelectorAll(".vt-pinned")) old.remove();
    if (!this.pinned) return;
    this.svg.querySelectorAll(".vt-chart").forEach((clip, number) => {
      const [now, then] = [this.data.charts[number], this.pinnedChart(number)];
      if (!then) return;
      // The axes may have changed since, so the old pixels are carried to the new ones.
      const [x0, x1] = [0, 1].map((x) => across(now, xAt(then, x)));
      const [y0, y1] = [0, 1].map((y) => down(now, yAt(then, y)));
      const transform = `matrix(${x1 - x0} 0 0 ${y1 - y0} ${x0} ${y0})`;
      const group = shape("g", { class: "vt-pinned", transform }, clip);
      group.append(...this.pinned.paths[number].map((path) => path.cloneNode()));
    });
  }

  pinnedRows(number, found) {
    const then = this.pinnedChart(number);
    if (!then || found.x === undefined) return [];
    const x = across(then, xAt(this.data.charts[number], found.x));
    const old = read({ ...then, spots: [] }, this.pinned.places, { x });
    const differs = (row) => !found.rows.some((it) => it.name === row.name && it.value === row.value);
    if (old?.title !== found.title) return [];
    return old.rows.filter(differs).map((row) => ({ ...row, name: `pinned ${row.name}` }));
  }

  // Pointing

  locate(event) {
    const page = this.canvas.getBoundingClientRect();
    const scale = this.size.width / page.width;
    return { x: (event.clientX - page.left) * scale, y: (event.clientY - page.top) * scale };
  }

  point(pointer) {
    this.pointer = pointer;
    this.marker?.remove();
    const { charts, places } = this.data;
    const number = pointer?.chart ?? charts.findIndex((each) => pointer && holds(each, pointer, 5));
    const found = charts[number] && read(charts[number], places, pointer);
    this.tip.hidden = !found;
    if (!found) return;
    const [, top, , height] = charts[number].box;
    this.marker = shape("g", { class: "vt-marker" }, this.svg);
    if (found.x !== undefined) shape("path", { d: `M${found.x} ${top}v${height}` }, this.marker);
    for (const { x, y, color } of found.dots.filter((dot) => holds(charts[number], dot, 2))) {
      shape("circle", { cx: x, cy: y, r: 3.5, fill: color }, this.marker);
    }
    this.writeTip(found.title, [...found.rows, ...this.pinnedRows(number, found)]);
    this.placeTip(found.x ?? found.dots[0].x, pointer.y ?? top + height / 2);
  }

  writeTip(title, rows) {
    this.tip.replaceChildren();
    element("div", "vt-tip-title", this.tip, title);
    for (const { color, name, value } of rows) {
      const row = element("div", "vt-tip-row", this.tip);
      const key = shape("svg", { viewBox: "0 0 2 2" }, row);
      shape("circle", { cx: 1, cy: 1, r: 1, fill: color }, key);
      element("span", "", row, `${name} `);
      element("b", "", row, value);
    }
  }

  placeTip(x, y) {
    const { clientWidth: width, clientHeight: height } = this.root;
    const { offsetWidth: wide, offsetHeight: tall } = this.tip;
    const scale = width / this.size.width;
    const left = x * scale + 14 + wide < width ? x * scale + 14 : x * scale - 14 - wide;
    this.tip.style.left = `${Math.max(left, 0)}px`;
    this.tip.style.top = `${clamp(y * scale - tall - 10, 0, height - tall)}px`;
  }

  // Left and right step along a chart; up and down go to another.
  key(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0;
    const turn = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
    if (event.key === "Escape") this.point(null);
    const lists = this.data.charts.map((chart) => stops(chart, this.data.places));
    const readable = [...lists.keys()].filter((number) => lists[number].length);
    if (!(step || turn) || !readable.length) return;
    event.preventDefault();
    event.stopPropagation();
    const now = readable.indexOf(this.pointer?.chart);
    const chart = readable.at(now < 0 ? 0 : (now + turn) % readable.length);
    const stop = clamp(now < 0 ? 0 : this.pointer.stop + step, 0, lists[chart].length - 1);
    this.point({ chart, stop, x: lists[chart][stop] });
  }

  // Dragging

  get handles() {
    if (!this.onDrag) return [];
    return this.data.charts.flatMap((chart) =>
      chart.handles.filter(this.offers).map((handle) => ({
        ...handle,
        chart,
        left: across(chart, handle.x),
        right: across(chart, handle.until ?? handle.x),
        top: handle.y === null ? chart.box[1] : down(chart, handle.y),
        bottom: handle.y === null ? chart.box[1] + chart.box[3] : down(chart, handle.y),
      })),
    );
  }

  // The knobs outlive each picture, because a touch ends when the element under it goes.
  placeHandles() {
    const { handles, knobs } = this;
    const percent = (pixels, whole) => `${(100 * pixels) / whole}%`;
    handles.forEach((handle, number) => {
      const knob = knobs.children[number] ?? element("div", "", knobs);
      const line = handle.until === null ? "line" : "stretch";
      const kind = handle.y === null ? line : handle.upright ? "upright" : "point";
      knob.className = `vt-handle vt-handle-${kind}`;
      knob.dataset.name = handle.name;
      knob.hidden = false;
      Object.assign(knob.style, {
        left: percent(handle.left, this.size.width),
        top: percent(handle.top, this.size.height),
        width: percent(handle.right - handle.left, this.size.width),
        height: percent(handle.bottom - handle.top, this.size.height),
      });
    });
    for (const spare of [...knobs.children].slice(handles.length)) spare.hidden = true;
  }

  press(event) {
    const at = this.locate(event);
    const gap = (handle) =>
      Math.hypot(
        at.x - clamp(at.x, handle.left, handle.right),
        at.y - clamp(at.y, handle.top, handle.bottom),
      );
    // The ends of a stretch come before the stretch itself.
    const rank = (each) => (each.until !== null && gap(each) === 0 ? 6 : gap(each) + !!each.until);
    const handle = least(this.handles.filter((each) => holds(each.chart, at, REACH / 2)), rank);
    const onKnob = event.target.classList.contains("vt-handle");
    // A finger beside a knob scrolls the page. A click beside a line brings the line to it.
    const taken = handle && (onKnob || (event.pointerType !== "touch" && gap(handle) < REACH));
    const jumps = handle?.y === null && !onKnob && event.pointerType !== "touch";
    if (event.button || !this.knobs.offsetParent || !(taken || jumps)) {
      this.point(at);
      return;
    }
    event.preventDefault();
    this.root.setPointerCapture(event.pointerId);
    this.root.classList.add("vt-dragging");
    const grip = jumps ? { x: 0, y: 0 } : { x: at.x - handle.left, y: at.y - handle.top };
    this.drag = { handle, grip, gesture: event.timeStamp };
    this.point(null);
    if (jumps) this.move(event);
  }

  move(event) {
    const at = this.locate(event);
    if (!this.drag) {
      this.point(at);
      return;
    }
    const { handle, grip, gesture } = this.drag;
    const x = handle.upright ? handle.x : xAt(handle.chart, at.x - grip.x);
    this.onDrag({ name: handle.name, x, y: yAt(handle.chart, at.y - grip.y), gesture });
  }

  release() {
    this.drag = null;
    this.root.classList.remove("vt-dragging");
  }
}

// The picture with what goes round it: the equation, the sentence, the buttons and the code.

export class Display {
  // `actions` may hold the functions drag, reset and stop.
  constructor(parent, actions = {}) {
    parent.classList.add("vt-display", "tex2jax_ignore", "mathjax_ignore");
    this.aside = element("div", "vt-aside", parent);
    this.picture = new Picture(parent, actions.drag);
    const footer = element("div", "vt-footer", parent);
    this.sentence = element("div", "vt-text vt-sentence", footer);
    this.sentence.setAttribute("role", "status");
    this.busy = element("div", "vt-busy", footer);
    this.task = element("span", "", this.busy);
    this.bar = element("progress", "", this.busy);
    const tools = element("div", "vt-tools", footer);
    this.code = element("pre", "vt-text vt-code", parent);
    this.code.hidden = this.busy.hidden = true;

    const button = (text, title, place, act) => {
      const made = element("button", "vt-button", place, text);
      Object.assign(made, { type: "button", title, onclick: () => act(made) });
      return made;
    };
    const toggle = (text, title, act) => {
      const made = button(text, title, tools, () => made.turn(made.ariaPressed !== "true"));
      made.ariaPressed = "false";
      made.turn = (on) => {
        made.ariaPressed = String(on);
        act(on);
      };
      return made;
    };
    button("Stop", "Stop this calculation", this.busy, () => actions.stop?.());
    const pin = toggle("Pin", "Keep these curves, faintly, to compare with", (on) => {
      this.picture.pin(on);
    });
    button("Reset", "Go back to the opening state", tools, () => {
      pin.turn(false);
      actions.reset?.();
    }).classList.add("vt-reset");
    toggle("Show code", "The lines that reproduce this result", (on) => {
      this.code.hidden = !on;
    });
    this.hint = element("div", "vt-hint", tools);
  }

  // `svg` and `aside` are markup, in which Python has escaped the user's text. The rest is text.
  show({ svg, sentence, aside, code, failed }) {
    this.picture.show(svg);
    if (aside !== this.asideSource) this.aside.innerHTML = this.asideSource = aside;
    this.sentence.textContent = sentence;
    this.sentence.classList.toggle("vt-failed", failed);
    this.code.textContent = code;
    this.hint.textContent = this.picture.handles.find((handle) => handle.hint)?.hint ?? "";
  }

  // Put a progress bar in the sentence's place and fade what is out of date; or, given null, undo.
  work(progress) {
    this.busy.hidden = !progress;
    this.sentence.hidden = !!progress;
    for (const part of [this.picture.root, this.aside, this.code]) {
      part.classList.toggle("vt-stale", !!progress);
    }
    this.task.textContent = progress?.label ?? "";
    if (progress?.fraction == null) this.bar.removeAttribute("value");
    else this.bar.value = progress.fraction;
  }
}
