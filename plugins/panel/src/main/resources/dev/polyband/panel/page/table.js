import { field } from "./controls.js";
import { added, divided, without } from "./curve.js";
import { iconButton, make } from "./dom.js";
import { Drive } from "./drive.js";
import { digits, show } from "./units.js";

/** @typedef {{atHz: number, element: HTMLElement, hz: Control, db: Control, drive: Drive, remove: HTMLButtonElement}} Row */

/** A curve's points as numbers that can be typed. A row stays with its point, and so does the focus. */
export class PointTable {
  /** @type {Row[]} */
  #rows = [];
  /** Where the focus is going, while a field that it leaves is read. @type {EventTarget | null} */
  #nextFocus = null;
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
    this.element.addEventListener("blur", (event) => (this.#nextFocus = event.relatedTarget), true);
    this.element.addEventListener("focusout", () => (this.#nextFocus = null));
  }

  /** @param {Effect} effect */
  update(effect) {
    this.effect = effect;
    const before = this.#rows;
    const rows = new Map(before.map((row) => [row.atHz, row]));
    const frequencies = new Set(effect.points.map(([hz]) => hz));
    // A row whose frequency has gone belongs to a point that has a new one.
    const spare = before.filter((row) => !frequencies.has(row.atHz));
    this.#rows = effect.points.map(([hz]) => rows.get(hz) ?? spare.shift() ?? this.#row());
    for (const row of spare) {
      if (row.element.contains(document.activeElement)) this.#add.focus();
      row.element.remove();
    }
    effect.points.forEach(([hz, db], index) => {
      const row = this.#rows[index];
      const name = `point ${index + 1}`;
      row.atHz = hz;
      row.hz.update(show(hz, "hz"));
      row.db.update(show(db, "db"));
      row.drive.update(effect, String(hz));
      row.hz.element.ariaLabel = `Frequency of ${name}`;
      row.db.element.ariaLabel = `Gain of ${name}`;
      row.remove.ariaLabel = row.remove.title = `Remove ${name}`;
      row.remove.disabled = effect.points.length === 1;
    });
    if (this.#rows.some((row, index) => row !== before[index])) this.#arrange();
  }

  /** An element that is moved loses the focus, so the others move around the one that has it. */
  #arrange() {
    const focus = this.#nextFocus instanceof Node ? this.#nextFocus : document.activeElement;
    const parts = [...this.#rows.map((row) => row.element), this.#add];
    const held = parts.find((part) => part.contains(focus)) ?? this.#add;
    const index = parts.indexOf(held);
    const { scrollTop } = this.element;
    held.before(...parts.slice(0, index));
    held.after(...parts.slice(index + 1));
    this.element.scrollTop = scrollTop;
    if (held.contains(focus)) held.scrollIntoView({ block: "nearest" });
  }

  #row() {
    const index = () => this.#rows.indexOf(row);
    const hz = field("", (text) => this.#retype(index(), 0, text));
    const db = field("", (text) => this.#retype(index(), 1, text));
    const remove = iconButton("cross", "", () => this.store.setPoints(this.effect, without(this.effect, index())));
    const drive = new Drive(this.store);
    /** @type {Row} */
    const row = { atHz: NaN, element: make("div", {}, hz.element, db.element, remove, drive.element), hz, db, drive, remove };
    return row;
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
