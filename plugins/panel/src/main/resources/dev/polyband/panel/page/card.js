import { control } from "./controls.js";
import { hasCurve } from "./curve.js";
import { Surface, icon, iconButton, make, setLines, setText, tint } from "./dom.js";
import { Drive } from "./drive.js";
import { PointTable } from "./table.js";
import { clamp, show, tenths } from "./units.js";

const SHARED = ["from", "to", "mix", "channel"];
const METER_DB = 24;

/** One effect in the chain, with a control for each parameter that its plugin declares. */
export class Card {
  /** @type {Map<string, Control>} */
  #controls = new Map();
  /** @type {Map<string, Drive>} */
  #drives = new Map();
  #number = make("b");
  #notes = make("ul", { class: "notes" });
  #limits = make("span");
  #canvas = make("canvas", { role: "img", "aria-label": "The change in gain of each group of bands" });
  #meter = new Surface(this.#canvas, () => {});
  #most = make("output", { "aria-live": "off" });
  #reduction = make("div", { class: "reduction", hidden: "", title: "Gain reduction by group" }, make("div", {}, this.#canvas), this.#most);
  #table;
  #power;
  #up;
  #down;
  place = 1;

  /**
   * @param {import("./store.js").Store} store
   * @param {Effect} effect
   */
  constructor(store, effect) {
    const { id, name } = effect;
    this.effect = effect;
    this.#table = hasCurve(effect) ? new PointTable(store, effect) : null;
    this.#power = make("input", { type: "checkbox", role: "switch", "aria-label": `${name} is on`, title: "On, or bypassed" });
    this.#power.addEventListener("change", () => store.set(effect, "bypass", this.#power.checked ? "off" : "on"));
    /** @type {(button: HTMLElement, step: number) => unknown} */
    const move = (button, step) => button.ariaDisabled === "true" || store.send({ op: "move", id, to: this.place + step });
    this.#up = iconButton("up", `Move ${name} earlier`, () => move(this.#up, -1));
    this.#down = iconButton("down", `Move ${name} later`, () => move(this.#down, 1));
    const remove = iconButton("cross", `Remove ${name}`, () => store.send({ op: "remove", id }));
    this.grip = make("div", { class: "grip", title: effect.summary }, icon("grip"), this.#number, make("h3", {}, name));

    const own = make("div", { class: "controls" });
    const shared = make("div", { class: "controls" });
    // Sliders are taller than the rest, so they come first and the rows stay even.
    /** @type {(parameter: Parameter) => number} */
    const rank = ({ unit, command }) => (command ? 2 : ["channels", "choice", "switch", "text"].indexOf(unit));
    for (const parameter of effect.parameters.toSorted((a, b) => rank(a) - rank(b))) {
      if (parameter.unit === "curve" || parameter.name === "bypass") continue;
      const made = control(parameter, (value) => store.set(effect, parameter.name, value));
      this.#controls.set(parameter.name, made);
      if (!parameter.command && !["text", "channels"].includes(parameter.unit)) {
        const drive = new Drive(store);
        this.#drives.set(parameter.name, drive);
        made.element.append(drive.element);
      }
      const rare = SHARED.includes(parameter.name) || (this.#table && parameter.unit !== "db");
      (rare ? shared : own).append(made.element);
    }

    const title = shared.children.length > SHARED.length ? "More" : this.#controls.has("from") ? "Range and mix" : "Mix";
    this.element = make(
      "li",
      { class: "card", "data-name": name },
      make("header", {}, this.grip, this.#up, this.#down, remove, this.#power),
      this.#reduction,
      ...(this.#table ? [this.#table.element] : []),
      own,
      make("details", {}, make("summary", {}, title, this.#limits), shared),
      this.#notes,
    );
    this.element.style.setProperty("--tint", tint(name));
  }

  /** @type {(effect: Effect, place: number, count: number) => void} */
  update(effect, place, count) {
    const { values } = effect;
    this.effect = effect;
    this.place = place;
    setText(this.#number, String(place));
    // A button that is really disabled would lose the focus.
    this.#up.ariaDisabled = String(place === 1);
    this.#down.ariaDisabled = String(place === count);
    this.#power.checked = values.bypass !== "on";
    this.element.classList.toggle("off", values.bypass === "on");
    this.#table?.update(effect);
    for (const [name, made] of this.#controls) made.update(values[name], effect.commands[name]);
    for (const [name, drive] of this.#drives) drive.update(effect, name);
    setLines(this.#notes, effect.warnings);
    const [from, to, mix] = SHARED.map((name) => Number(values[name]));
    const limits = [
      from > 0 && `from ${show(from, "hz")}`,
      to < Infinity && `to ${show(to, "hz")}`,
      mix < 1 && `mix ${show(mix, "share")}`,
      values.channel !== "all" && `channel ${values.channel}`,
      ...effect.parameters.filter(({ unit }) => this.#table && unit === "text").map(({ name }) => values[name]),
    ];
    setText(this.#limits, limits.filter(Boolean).join(" · "));
  }

  /**
   * Shows the change in gain of each group, side by side. An effect that does not tell its gain has no meter.
   * @param {Decibels} gains
   */
  draw(gains) {
    if (gains.some((db) => db !== null)) this.#reduction.hidden = false;
    if (this.#reduction.hidden) return;
    const { width, height } = this.#meter;
    const pen = this.#meter.clear();
    const step = width / gains.length;
    let most = 0;
    gains.forEach((told, group) => {
      const db = told ?? 0;
      const length = Math.max(1, height * Math.sqrt(clamp(Math.abs(db) / METER_DB, 0, 1)));
      pen.fillStyle = db > 0 ? "#2dd4bf" : tint(this.effect.name);
      pen.fillRect(group * step, db > 0 ? height - length : 0, step > 5 ? step - 2 : step, length);
      if (Math.abs(db) > Math.abs(most)) most = db;
    });
    setText(this.#most, show(tenths(most), "db"));
  }
}
