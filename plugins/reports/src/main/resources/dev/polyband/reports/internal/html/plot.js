// Lets the reader zoom into each plot and read its values. The page holds the first view, and each curve's points.
"use strict";

/** @typedef {{path: SVGPathElement, name: string, x: Float32Array, y: Float32Array, hidden: boolean}} Trace */
/** @typedef {{left: number, right: number, low: number, high: number}} View */
/** @typedef {{x: number, y: number}} Point */

/** What is drawn at each point, by the curve's class. */
const MARKS = {
  marked: "m-2,-2h4v4h-4zm2,2",
  circles: "m-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0",
  crosses: "m-4,-4l8,8m0,-8l-8,8",
};
/** A drag shorter than this, in the drawing's units, leaves that axis alone. */
const SHORTEST_DRAG = 8;
const MOST_READINGS = 6;
/** In pixels: the most that a character of an axis takes, and the least room between two labels. */
const CHARACTER = 8;
const LABEL_GAP = 10;
/** The height of a line of text in a downloaded picture. */
const LINE = 18;
/** How many pixels outside the frame a point is drawn at most. */
const FARTHEST = 1e5;

/**
 * Returns what is drawn at each point of a curve, and whether a line joins them.
 * @param {Element} curve or its name in the legend
 */
function markOf(curve) {
  const [style, mark] = Object.entries(MARKS).find(([name]) => curve.classList.contains(name)) || ["", ""];
  return {mark, joined: style === "" || style === "marked"};
}

/** @param {string | undefined} base64 */
function floats(base64) {
  return new Float32Array(Uint8Array.from(atob(base64 || ""), (c) => c.charCodeAt(0)).buffer);
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
function add(parent, tag, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * Returns a number's text, with as many digits as tell it from one that is a step away.
 * @param {number} value
 * @param {number} step
 */
function label(value, step) {
  if (!isFinite(value)) return value < 0 ? "-\u221e" : "\u221e";
  if (Math.abs(value) < step / 2) return "0";
  const digits = Math.floor(Math.log10(Math.abs(value)) + 1e-9) - Math.floor(Math.log10(step) + 1e-9) + 1;
  const rounded = Number(value.toPrecision(Math.min(15, Math.max(1, digits))));
  return Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/**
 * Returns round values within a range, each with its text.
 * @param {number} from
 * @param {number} to
 * @param {boolean} logarithmic
 * @param {number} most how many steps the range may have
 * @returns {[number, string][]}
 */
function ticks(from, to, logarithmic, most = 9) {
  /** @type {[number, string][]} */
  const found = [];
  if (logarithmic && to >= 8 * from) {
    for (let power = Math.floor(Math.log10(from)); power <= Math.log10(to); power++) {
      for (const digit of Math.log10(to / from) > most / 1.8 ? [1] : [1, 2, 5]) {
        found.push([digit * 10 ** power, label(digit * 10 ** power, 10 ** power)]);
      }
    }
    return found.filter(([value]) => value >= from && value <= to);
  }
  const decade = 10 ** Math.floor(Math.log10((to - from) / most));
  const step = decade * ([1, 2, 5].find((digit) => digit * decade >= (to - from) / most) || 10);
  for (let i = Math.ceil(from / step - 1e-6); i <= to / step + 1e-6; i++) {
    found.push([i * step, label(i * step, step)]);
  }
  return found;
}

/**
 * Saves a plot as it is shown, with its title above and its legend below. The styles become attributes, which every
 * program reads, and are those of the light page.
 * @param {SVGSVGElement} svg
 */
function download(svg) {
  const title = svg.getAttribute("aria-label") || "";
  const {width, height} = svg.viewBox.baseVal;
  const picture = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const page = add(picture, "g", {"font-family": "sans-serif", "font-size": 13});
  add(page, "rect", {y: -2 * LINE, width: "100%", height: "100%", fill: "white"});
  add(page, "text", {x: LINE, y: -LINE / 2, "font-size": 16, "font-weight": "bold"}, title);
  /** @type {(parent: Element, like: Element, d: string) => void} */
  const draw = (parent, like, d) => {
    const style = getComputedStyle(like);
    const dashes = like.matches(".limit") ? "6 4" : "none";
    add(parent, "path", {d, "fill": "none", "stroke": style.color, "stroke-width": parseFloat(style.strokeWidth),
      "stroke-dasharray": dashes, "stroke-linejoin": "round"});
  };
  svg.querySelectorAll(".grid").forEach((line) => add(page, "path", {d: line.getAttribute("d") || "", stroke: "#ddd"}));
  svg.querySelectorAll("text").forEach((text) => page.append(text.cloneNode(true)));
  const frame = page.appendChild(/** @type {Element} */ (svg.querySelector(".frame")?.cloneNode()));
  const curves = Array.from(svg.querySelectorAll(".curve:not([d=''])"));
  curves.forEach((curve) => draw(frame, curve, curve.getAttribute("d") || ""));

  let bottom = height;
  for (const key of svg.parentElement?.querySelectorAll(".key:not([aria-pressed=false])") || []) {
    const {mark, joined} = markOf(key);
    bottom += LINE;
    draw(page, key, `${joined ? `M${LINE},${bottom - 4}h24` : ""}M${LINE + 12},${bottom - 4}${mark}`);
    add(page, "text", {x: LINE + 32, y: bottom}, key.textContent || "");
  }
  // The note above a plot says what it shows, so it comes along, in lines of up to 120 characters.
  for (const line of svg.parentElement?.previousElementSibling?.textContent?.match(/\S.{0,119}(?=\s|$)/g) || []) {
    bottom += LINE;
    add(page, "text", {x: LINE, y: bottom}, line);
  }
  // A long title or name widens the picture. Text can only be measured within the document.
  document.body.append(picture);
  const size = {width: Math.ceil(Math.max(width, ...Array.from(picture.querySelectorAll("text"),
    (text) => text.getBBox().x + text.getBBox().width + LINE))), height: bottom + 3 * LINE};
  picture.remove();
  Object.entries({...size, viewBox: `0 ${-2 * LINE} ${size.width} ${size.height}`})
    .forEach(([name, value]) => picture.setAttribute(name, String(value)));

  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(picture)], {type: "image/svg+xml"}));
  link.download = `${title}.svg`;
  link.click();
}

class Plot {
  /** @param {HTMLElement} figure */
  constructor(figure) {
    /** @param {string} selector */
    const part = (selector) => /** @type {SVGSVGElement} */ (figure.querySelector(selector));
    this.svg = part("svg");
    this.frame = part(".frame");
    this.box = this.frame.viewBox.baseVal;
    this.fullHeight = this.box.height;
    this.axes = part(".axes");
    this.across = part(".across");
    this.acrossText = this.across.textContent;
    this.up = part(".up");
    this.unit = this.up.textContent;
    this.kind = figure.dataset.across;
    this.halfRate = Number(figure.dataset.rate) / 2;
    this.logarithmic = this.kind === "logarithmic";
    this.inHz = false;
    /** @type {Trace[]} */
    this.traces = Array.from(this.frame.querySelectorAll("path"), (path) => (
      {path, name: path.dataset.name || "", x: floats(path.dataset.x), y: floats(path.dataset.y), hidden: false}));
    const [left, right, low, high] = (figure.dataset.view || "").split(" ").map(Number);
    this.first = {left, right, low, high};
    /** @type {View} */
    this.view = this.whole();
    this.cursor = add(this.frame, "path", {class: "cursor"});
    this.selection = add(this.frame, "path", {class: "selection"});
    /** @type {Point | null} */
    this.dragStart = null;
    const tools = add(figure, "div", {class: "tools"});
    this.addButtons(tools);
    this.output = add(tools, "output", {});
    figure.querySelectorAll(".key").forEach((key) => this.addSwitch(key));
    this.listen();
    this.width = 0;
    this.fit();
    // Drawing may bring a scroll bar, and so another width, which must wait for the next frame.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(figure);
  }

  /** Makes a unit of the drawing one pixel, so that its text has the same size on any screen. */
  fit() {
    const width = Math.round(this.svg.getBoundingClientRect().width);
    if (width === this.width || width < 200) return;
    this.width = width;
    this.svg.viewBox.baseVal.width = width;
    if (this.kind === "plane") this.shorten(Math.min(this.fullHeight, width - 70));
    this.show(this.view);
  }

  /** @param {number} height of the frame */
  shorten(height) {
    this.svg.viewBox.baseVal.height += height - this.box.height;
    this.across.setAttribute("y", String(Number(this.across.getAttribute("y")) + height - this.box.height));
    this.box.height = height;
    this.frame.setAttribute("height", String(height));
  }

  /**
   * Puts the frame between the labels at its left and the drawing's right edge. The complex plane keeps its proportions.
   * @param {number} margin
   */
  placeFrame(margin) {
    this.box.x = Math.max(margin, this.width > 800 ? 90 : 0);
    this.box.width = this.width - this.box.x - (this.width > 800 ? 24 : 12);
    this.frame.setAttribute("x", String(this.box.x));
    this.frame.setAttribute("width", String(this.box.width));
    this.up.setAttribute("x", String(this.box.x));
    this.across.setAttribute("x", String(this.box.x + this.box.width / 2));
    if (this.kind !== "plane") return;
    const {left, right, low, high} = this.view;
    const half = (high - low) * this.box.width / this.box.height / 2;
    this.view = {left: (left + right) / 2 - half, right: (left + right) / 2 + half, low, high};
  }

  /** @param {Element} tools */
  addButtons(tools) {
    /** @type {(text: string, turn: (on: boolean) => void) => void} */
    const toggle = (text, turn) => {
      const button = add(tools, "button", {"aria-pressed": "false"}, text);
      button.addEventListener("click", () => {
        const on = button.getAttribute("aria-pressed") === "false";
        button.setAttribute("aria-pressed", String(on));
        turn(on);
      });
    };
    add(tools, "button", {}, "Reset").addEventListener("click", () => this.show(this.whole()));
    add(tools, "button", {title: "Download this view as a picture"}, "SVG").addEventListener("click", () => download(this.svg));
    if (this.kind !== "frequency") return;
    if (this.halfRate > 0) {
      toggle("Hz", (on) => {
        this.inHz = on;
        this.across.textContent = on ? `frequency (Hz, at ${2 * this.halfRate} Hz)` : this.acrossText;
        this.show(this.view);
      });
    }
    toggle("Log", (on) => {
      this.logarithmic = on;
      this.show(this.whole());
    });
  }

  /** @param {Element} key a name in the legend */
  addSwitch(key) {
    const flip = () => {
      const hidden = key.getAttribute("aria-pressed") === "true";
      key.setAttribute("aria-pressed", String(!hidden));
      this.traces.filter((trace) => trace.name === key.textContent).forEach((trace) => (trace.hidden = hidden));
      this.show(this.view);
    };
    key.setAttribute("role", "button");
    key.setAttribute("tabindex", "0");
    key.setAttribute("aria-pressed", "true");
    key.addEventListener("click", flip);
    key.addEventListener("keydown", (event) => /** @type {KeyboardEvent} */ (event).key === "Enter" && flip());
  }

  listen() {
    this.svg.setAttribute("tabindex", "0");
    this.svg.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.dragStart = this.at(event);
      this.svg.setPointerCapture(event.pointerId);
      this.read(this.dragStart);
    });
    this.svg.addEventListener("pointermove", (event) => {
      this.read(this.at(event));
      if (this.dragStart) {
        const [a, b] = this.corners(this.dragStart, this.at(event));
        this.selection.setAttribute("d", `M${a.x},${a.y}H${b.x}V${b.y}H${a.x}z`);
      }
    });
    this.svg.addEventListener("pointerup", (event) => {
      if (this.dragStart) this.zoom(...this.corners(this.dragStart, this.at(event)));
    });
    this.svg.addEventListener("lostpointercapture", () => {
      this.dragStart = null;
      this.selection.removeAttribute("d");
    });
    this.svg.addEventListener("dblclick", () => this.show(this.whole()));
    this.svg.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, number[]>} Each is the new frame's left, right, top and bottom, as shares of the old. */
    const moves = {
      "+": [0.25, 0.75, 0.25, 0.75], "-": [-0.5, 1.5, -0.5, 1.5],
      ArrowLeft: [-0.2, 0.8, 0, 1], ArrowRight: [0.2, 1.2, 0, 1], ArrowUp: [0, 1, -0.2, 0.8], ArrowDown: [0, 1, 0.2, 1.2],
    };
    const move = moves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const {x, y, width, height} = this.box;
    this.zoom({x: x + width * move[0], y: y + height * move[2]}, {x: x + width * move[1], y: y + height * move[3]});
    this.read({x: x + width / 2, y: y + height / 2});
  }

  /** Returns the first view. A logarithmic axis cannot start at 0, and spans three decades. */
  whole() {
    return {...this.first, left: this.logarithmic && this.first.left <= 0 ? this.first.right / 1200 : this.first.left};
  }

  /**
   * Returns where the pointer is within the frame, in the drawing's units.
   * @param {PointerEvent} event
   */
  at(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
    const {x, y, width, height} = this.box;
    return {x: Math.min(x + width, Math.max(x, point.x)), y: Math.min(y + height, Math.max(y, point.y))};
  }

  /**
   * Returns the upper left and the lower right corner of what a drag selects. The complex plane keeps its proportions.
   * @param {Point} a
   * @param {Point} b
   * @returns {[Point, Point]}
   */
  corners(a, b) {
    const {x, y, width, height} = this.box;
    const wide = Math.abs(a.x - b.x) >= SHORTEST_DRAG;
    const tall = Math.abs(a.y - b.y) >= SHORTEST_DRAG;
    if (this.kind === "plane" && (wide || tall)) {
      const share = Math.max(Math.abs(a.x - b.x) / width, Math.abs(a.y - b.y) / height);
      const corner = (/** @type {number} */ sign) => (
        {x: (a.x + b.x + sign * share * width) / 2, y: (a.y + b.y + sign * share * height) / 2});
      return [corner(-1), corner(1)];
    }
    return [
      {x: wide ? Math.min(a.x, b.x) : x, y: tall ? Math.min(a.y, b.y) : y},
      {x: wide ? Math.max(a.x, b.x) : x + width, y: tall ? Math.max(a.y, b.y) : y + height},
    ];
  }

  /**
   * @param {Point} a the new upper left corner
   * @param {Point} b the new lower right corner
   */
  zoom(a, b) {
    const view = {left: this.place(a.x), right: this.place(b.x), low: this.value(b.y), high: this.value(a.y)};
    const resolved = (/** @type {number} */ from, /** @type {number} */ to) => to - from > 1e-6 * Math.abs(to) + 1e-30;
    if (resolved(view.left, view.right) && resolved(view.low, view.high)) this.show(view);
  }

  /** @param {number} place */
  column(place) {
    const {left, right} = this.view;
    const share = this.logarithmic ? Math.log(place / left) / Math.log(right / left) : (place - left) / (right - left);
    return this.box.x + this.box.width * share;
  }

  /** @param {number} column */
  place(column) {
    const {left, right} = this.view;
    const share = (column - this.box.x) / this.box.width;
    return this.logarithmic ? left * (right / left) ** share : left + (right - left) * share;
  }

  /** @param {number} value */
  row(value) {
    const row = this.box.y + this.box.height * (this.view.high - value) / (this.view.high - this.view.low);
    return Math.max(-FARTHEST, Math.min(FARTHEST, row));
  }

  /** @param {number} row */
  value(row) {
    return this.view.high - (row - this.box.y) / this.box.height * (this.view.high - this.view.low);
  }

  /** @param {View} view */
  show(view) {
    this.view = view;
    const rows = this.kind === "rows" ? this.names() : ticks(view.low, view.high, false);
    this.placeFrame(CHARACTER * Math.max(0, ...rows.map(([, text]) => text.length)) + LABEL_GAP);
    const {x, width} = this.box;
    this.axes.textContent = "";
    this.drawColumns();
    for (const [tick, text] of rows) {
      add(this.axes, "path", {class: "grid", d: `M${x},${this.row(tick)}h${width}`});
      add(this.axes, "text", {x: x - 7, y: this.row(tick) + 4, "text-anchor": "end"}, text);
    }
    this.traces.forEach((trace) => trace.path.setAttribute("d", trace.hidden ? "" : this.outline(trace)));
    this.cursor.removeAttribute("d");
  }

  /**
   * Returns the rows that are in view, each with its name. A name that would take over half of the width loses its middle.
   * @returns {[number, string][]}
   */
  names() {
    const end = Math.floor(this.width / 4 / CHARACTER);
    const fitted = (/** @type {string} */ name) => name.length > 2 * end ? `${name.slice(0, end)}\u2026${name.slice(1 - end)}` : name;
    const shown = this.traces.filter(({y}) => y[0] >= this.view.low && y[0] <= this.view.high);
    return Array.from(new Map(shown.map(({y, name}) => [y[0], fitted(name)])));
  }

  /** A line of the grid goes without its label where that would touch the one before it. */
  drawColumns() {
    const {y, width, height} = this.box;
    const scale = this.inHz ? this.halfRate : 1;
    const most = Math.min(9, width / (this.logarithmic ? 50 : 55));
    let taken = -Infinity;
    for (const [tick, text] of ticks(scale * this.view.left, scale * this.view.right, this.logarithmic, most)) {
      const column = this.column(tick / scale);
      const half = CHARACTER * text.length / 2;
      const middle = Math.min(column, this.width - half);
      add(this.axes, "path", {class: "grid", d: `M${column},${y}v${height}`});
      if (middle - half >= taken + LABEL_GAP) {
        add(this.axes, "text", {x: middle, y: y + height + 17, "text-anchor": "middle"}, text);
        taken = middle + half;
      }
    }
  }

  /** @param {Trace} trace */
  outline(trace) {
    const {mark, joined} = markOf(trace.path);
    const {left, right} = this.view;
    let outline = "";
    let move = "M";
    for (let i = 0; i < trace.x.length; i++) {
      // A logarithmic axis shows 0 far to its left.
      const column = this.column(this.logarithmic ? Math.max(trace.x[i], left / 1e3) : trace.x[i]);
      const near = trace.x.subarray(Math.max(0, i - 1), i + 2);
      if (isNaN(trace.y[i]) || near.every((place) => place < left) || near.every((place) => place > right)) {
        move = "M";
      } else {
        outline += `${move}${column.toFixed(1)},${this.row(trace.y[i]).toFixed(1)}${mark}`;
        move = joined ? "L" : "M";
      }
    }
    return outline;
  }

  /**
   * Marks each curve's point that is nearest to the pointer, and prints the values. Of curves without a name, or with
   * the same one, only the nearest is read.
   * @param {Point} pointer
   */
  read(pointer) {
    /** @type {Map<string, Point & {distance: number}>} */
    const nearest = new Map();
    for (const trace of this.traces.filter(({hidden, path}) => !hidden && !path.classList.contains("limit"))) {
      const point = this.nearest(trace, pointer);
      if (point.distance < (nearest.get(trace.name)?.distance ?? Infinity)) nearest.set(trace.name, point);
    }
    const readings = Array.from(nearest).sort(([, a], [, b]) => a.distance - b.distance)
      .slice(0, this.kind === "plane" || this.kind === "rows" ? 1 : MOST_READINGS);
    const inFrame = (/** @type {number} */ value) => this.row(Math.max(this.view.low, Math.min(this.view.high, value)));
    this.cursor.setAttribute("d", readings.map(([, {x, y}]) => `M${this.column(x)},${inFrame(y)}${MARKS.circles}`).join(""));
    const scale = this.inHz ? this.halfRate : 1;
    const unit = this.kind !== "frequency" ? "" : this.inHz ? " Hz" : " \u03c0";
    this.output.textContent = readings.map(([name, {x, y}]) => {
      const place = label(scale * x, scale * (this.place(this.column(x) + 0.2) - x));
      const value = label(y, (this.view.high - this.view.low) / 3000);
      const text = this.kind === "plane" ? `${place} ${y < 0 ? "" : "+"}${value}j, radius ${Math.hypot(x, y).toFixed(4)}`
        : this.kind === "rows" ? place : `${value} ${this.unit} at ${place}${unit}`;
      return name ? `${name}: ${text}` : text;
    }).join(" \u00b7 ");
  }

  /**
   * Of a spectrum's points beside the pointer, which the eye cannot tell apart, it takes the highest. So the reading is a
   * lobe's peak, and not whatever lies between two lobes.
   * @param {Trace} trace
   * @param {Point} pointer
   */
  nearest(trace, pointer) {
    const reach = this.kind === "frequency" && this.unit === "dB" ? 0.5 : 0;
    let best = {x: 0, y: 0, distance: Infinity};
    let least = Infinity;
    for (let i = 0; i < trace.x.length; i++) {
      const across = this.column(trace.x[i]) - pointer.x;
      const distance = Math.hypot(across, this.row(trace.y[i]) - pointer.y);
      const rank = this.kind === "plane" ? distance : Math.max(reach, Math.abs(across));
      if ((rank < least || (rank === least && trace.y[i] > best.y)) && isFinite(distance)) {
        least = rank;
        best = {x: trace.x[i], y: trace.y[i], distance};
      }
    }
    return best;
  }
}

document.querySelectorAll("figure").forEach((figure) => figure.dataset.view && new Plot(figure));
document.querySelector(".help")?.removeAttribute("hidden");
