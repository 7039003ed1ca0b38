import { field } from "./controls.js";
import { added, divided, without } from "./curve.js";
import { iconButton, make } from "./dom.js";
import { digits, show } from "./units.js";

/** A curve's points as numbers that can be typed. */
export class PointTable {
  /** @type {{element: HTMLElement, hz: Control, db: Control, remove: HTMLButtonElement}[]} */
  #rows = [];
  #add = make("button", {}, "Add point");
  element = make("div", { class: "table" }, this.#add);

  /**
   * @param {import("./store.js").Store} store
   * @param {Effect} effect
   */
  constructor(store, effect) {
    this.store = store;
    this.effect = effect;
    this.#add.addEventListener("click", () => store.setPoints(this.effect, divided(this.effect)));
  }

  /** @param {Effect} effect */
  update(effect) {
    this.effect = effect;
    for (const row of this.#rows.splice(effect.points.length)) {
      if (row.element.contains(document.activeElement)) this.#add.focus();
      row.element.remove();
    }
    effect.points.forEach(([hz, db], index) => {
      const row = (this.#rows[index] ??= this.#row(index));
      row.hz.update(show(hz, "hz"));
      row.db.update(show(db, "db"));
      row.remove.disabled = effect.points.length === 1;
    });
  }

  /** @param {number} index */
  #row(index) {
    const name = `point ${index + 1}`;
    const hz = field(`Frequency of ${name}`, (text) => this.#retype(index, 0, text));
    const db = field(`Gain of ${name}`, (text) => this.#retype(index, 1, text));
    const remove = iconButton("cross", `Remove ${name}`, () => this.store.setPoints(this.effect, without(this.effect, index)));
    const element = make("div", {}, hz.element, db.element, remove);
    this.#add.before(element);
    return { element, hz, db, remove };
  }

  /** @type {(index: number, column: 0 | 1, text: string) => void} */
  #retype(index, column, text) {
    const form = column === 0 ? /^(\d*\.?\d+) *(k?)(?:hz)?$/i : /^([+-]?\d*\.?\d+) *()(?:db)?$/i;
    const match = form.exec(text.replace("−", "-"));
    if (!match || !this.effect.points[index]) {
      this.store.refused(`'${text}' is not a number in ${column === 0 ? "Hz" : "dB"}`);
      return;
    }
    const [hz, db] = this.effect.points[index].with(column, digits(Number(match[1]) * (match[2] ? 1000 : 1), 7));
    const others = this.effect.points.toSpliced(index, 1);
    if (others.some(([taken]) => taken === hz)) this.store.refused(`there is a point at ${show(hz, "hz")} already`);
    else this.store.setPoints(this.effect, added(this.effect, others, hz, db));
  }
}
