// A control for each kind of parameter that a plugin can declare.

import { iconButton, make, setText } from "./dom.js";
import { onSlide } from "./slide.js";
import { Taper, clamp, show } from "./units.js";

const POSITIONS = 1000;
const LEAST_BUSY_MS = 600;

/** What a command says while it acts, and afterwards. @type {Record<string, string[]>} */
const DOINGS = { learn: ["Learning…", "Learnt"] };

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };

let count = 0;

/**
 * @param {Parameter} parameter
 * @param {(value: string) => void} change
 * @returns {Control}
 */
export function control(parameter, change) {
  const id = `control-${count++}`;
  const commands = parameter.command && !["choice", "text"].includes(parameter.unit);
  const maker = commands ? command : { switch: toggle, choice: choice, channels: typedWords, text: fixed }[parameter.unit.toString()] ?? slider;
  const { parts, update } = maker(parameter, change, id);
  const name = parameter.name === "db" ? "dB" : parameter.name[0].toUpperCase() + parameter.name.slice(1);
  const element = make(
    "div",
    { class: commands ? "control command" : parameter.unit === "text" ? "control fixed" : "control", title: parameter.help, "data-name": parameter.name },
    make("label", { for: id }, name),
    ...parts,
  );
  return { element, update };
}

/** @typedef {(parameter: Parameter, change: (value: string) => void, id: string) => {parts: HTMLElement[], update: Control["update"]}} Maker */

/** @type {Maker} */
function toggle(_, change, id) {
  const box = make("input", { id, type: "checkbox", role: "switch" });
  box.addEventListener("change", () => change(box.checked ? "on" : "off"));
  return { parts: [box], update: (value) => (box.checked = value === "on") };
}

/** @type {Maker} */
function choice(parameter, change, id) {
  const menu = make("select", { id }, ...parameter.choices.map((word) => make("option", {}, word)));
  menu.addEventListener("change", () => change(menu.value));
  return { parts: [menu], update: (value) => menu.value !== value && (menu.value = value) };
}

/** @type {Maker} */
function typedWords(parameter, change, id) {
  const { element, update } = field(parameter.name, change);
  element.id = id;
  return { parts: [element], update };
}

/** Files and free text are shown, but only the terminal sets them. @type {Maker} */
function fixed(_, __, id) {
  const text = make("output", { id, title: "Only the terminal or the command line can set this." });
  return { parts: [text], update: (value) => setText(text, value || "none") };
}

/** A command acts when its button is pressed, with the amount beside it. A cross takes it back. @type {Maker} */
function command(parameter, change, id) {
  const { name, unit, initial } = parameter;
  const taper = new Taper(parameter);
  // The default of a time means "never", so the button starts with a second.
  let amount = unit === "switch" ? "on" : String(unit === "ms" ? clamp(1000, taper.min, taper.max) : taper.initial);
  let told = "";
  /** @type {number | undefined} */
  let toldTimes;
  let timer = 0;
  const [doing, done] = DOINGS[name] ?? ["Running…", "Done"];
  const state = make("output");
  const typed = field(`${name}, as text`, (text) => offer(text));
  const now = make("button", { id }, "Now");
  const back = iconButton("cross", `Return ${name} to its default`, () => change(initial));
  now.addEventListener("click", () => change(amount));

  /** @param {string} text */
  function offer(text) {
    amount = text;
    typed.update(Number.isNaN(Number(text)) ? text : show(Number(text), unit));
  }

  /** @param {string} text */
  function tell(text) {
    clearTimeout(timer);
    setText(state, text);
    state.classList.toggle("busy", text === doing);
  }

  /** @type {Control["update"]} */
  function update(value, times = 0) {
    if (unit !== "switch" && Number.isNaN(Number(value))) return; // Polyband has yet to read what was typed.
    const given = unit === "switch" ? value !== initial : Number(value) !== taper.initial;
    if (given && value !== told && unit !== "switch") offer(value);
    if (!given || toldTimes === undefined) {
      tell(given ? done : "");
    } else if (times !== toldTimes) {
      tell(doing);
      timer = setTimeout(() => tell(done), Math.max(LEAST_BUSY_MS, unit === "ms" ? Number(value) : 0));
    }
    told = value;
    toldTimes = times;
    back.disabled = !given;
  }
  offer(amount);
  return { parts: unit === "switch" ? [state, now, back] : [state, typed.element, now, back], update };
}

/** @type {Maker} */
function slider(parameter, change, id) {
  const taper = new Taper(parameter);
  const unit = parameter.name === "mix" ? "share" : parameter.unit;
  const range = make("input", { id, type: "range", min: "0", max: String(POSITIONS) });
  // A bare number in a field that shows per cent is meant as per cent.
  const typed = field(`${parameter.name}, as text`, (text) => change(unit === "share" && !Number.isNaN(Number(text)) ? `${clamp(Number(text), 0, 100)}%` : text));
  let current = taper.initial;

  onSlide(range, (position) => change(String(taper.value(position / POSITIONS))), () => update(String(current)));
  range.addEventListener("dblclick", () => change(String(taper.initial)));
  range.addEventListener("keydown", (event) => {
    const step = (KEY_STEPS[event.key] ?? 0) / (event.shiftKey ? POSITIONS : 100);
    if (event.key === "Delete" || event.key === "Backspace") change(String(taper.initial));
    if (step === 0) return;
    event.preventDefault();
    // Values are rounded, so a step may have to be longer to reach the next.
    let position = taper.position(current);
    do position = clamp(position + step, 0, 1);
    while (taper.value(position) === current && position > 0 && position < 1);
    change(String(taper.value(position)));
  });

  /** @param {string} value */
  function update(value) {
    if (Number.isNaN(Number(value))) return; // Polyband has yet to read what was typed.
    current = Number(value);
    const position = taper.position(current);
    const zero = taper.min < 0 && taper.max > 0 && taper.initial === 0 ? taper.position(0) : 0;
    if (taper.value(range.valueAsNumber / POSITIONS) !== current) range.valueAsNumber = Math.round(position * POSITIONS);
    range.style.setProperty("--from", String(Math.min(zero, position)));
    range.style.setProperty("--to", String(Math.max(zero, position)));
    const number = taper.min < 0 ? show(current, unit) : show(current, unit).replace(/^\+/, "");
    const text = taper.automatic && current === 0 ? "auto" : number;
    range.setAttribute("aria-valuetext", text);
    typed.update(text);
  }
  return { parts: [typed.element, range], update };
}

/**
 * A value that can be typed over. What is being typed is left alone until Enter, Escape or a click elsewhere.
 * @param {string} label
 * @param {(text: string) => void} change
 * @returns {Control}
 */
export function field(label, change) {
  const input = make("input", { type: "text", "aria-label": label, spellcheck: "false", autocomplete: "off" });
  let shown = "";
  let editing = false;

  /** @param {boolean} keep */
  function finish(keep) {
    const text = input.value.trim();
    const edited = editing;
    editing = false;
    input.value = shown;
    if (keep && edited && text) change(text);
  }

  input.addEventListener("focus", () => input.select());
  input.addEventListener("input", () => (editing = true));
  input.addEventListener("blur", () => finish(true));
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === "Escape") finish(event.key === "Enter");
  });
  return {
    element: input,
    update(text) {
      shown = text;
      if (!editing && input.value !== text) input.value = text;
    },
  };
}
