// Making and finding elements. Text goes in as text nodes only, so no name can become markup.

const ICONS = {
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
  cross: "M4.5 4.5l7 7m0-7l-7 7",
  grip: "M6 4v0m0 4v0m0 4v0m4-8v0m0 4v0m0 4v0",
  undo: "M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 010 7H7",
  redo: "M10 3l3 3-3 3m3-3H6.5a3.5 3.5 0 000 7H9",
};

const TINTS = ["#a78bfa", "#60a5fa", "#a3e635", "#fb923c", "#e879f9", "#38bdf8", "#4ade80"];

/** @type {Map<string, string>} */
const OWN_TINTS = new Map([["eq", "#fbbf24"], ["compress", "#f472b6"], ["denoise", "#60a5fa"], ["gate", "#fb923c"]]);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} named ${id}`);
  return element;
}

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(space, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => void} action
 */
export function iconButton(name, label, action) {
  const button = make("button", { class: "icon", "aria-label": label, title: label }, icon(name));
  button.addEventListener("click", action);
  return button;
}

/** One of the things that a dialog offers. @type {(name: string, summary: string, action: () => void) => HTMLButtonElement} */
export function choice(name, summary, action) {
  const button = make("button", { value: name }, make("b", {}, name), make("span", {}, summary));
  button.style.setProperty("--tint", tint(name));
  button.addEventListener("click", action);
  return button;
}

/**
 * Leaves text that is right already alone, so that it stays selected and is not read out again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {Element} list
 * @param {string[]} lines
 */
export function setLines(list, lines) {
  if (list.textContent !== lines.join("")) list.replaceChildren(...lines.map((line) => make("li", {}, line)));
}

/**
 * Returns the colour of an effect.
 * @param {string} name
 */
export function tint(name) {
  const sum = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 9973, 0);
  return OWN_TINTS.get(name) ?? TINTS[sum % TINTS.length];
}

/** A canvas that follows its size on the screen, and is drawn in the page's own pixels. */
export class Surface {
  width = 0;
  height = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} resized
   */
  constructor(canvas, resized) {
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    new ResizeObserver(() => {
      this.width = canvas.clientWidth;
      this.height = canvas.clientHeight;
      canvas.width = Math.round(this.width * devicePixelRatio);
      canvas.height = Math.round(this.height * devicePixelRatio);
      this.pen.scale(devicePixelRatio, devicePixelRatio);
      this.pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
      this.pen.textBaseline = "middle";
      this.pen.lineJoin = "round";
      resized();
    }).observe(canvas);
  }

  clear() {
    this.pen.clearRect(0, 0, this.width, this.height);
    return this.pen;
  }
}
