import { added, moved, without } from "./curve.js";
import { find, make, setText, tint } from "./dom.js";
import { across, clamp, digits, show, tenths } from "./units.js";

const RANGES_DB = [24, 48, 96];
const SLACK_PIXELS = 3;

/** Steps in semitones and dB. @type {Record<string, [number, number]>} */
const KEY_STEPS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 0.5],
  ArrowDown: [0, -0.5],
  PageUp: [0, 3],
  PageDown: [0, -3],
};

/** The handles of one curve, over the graph. They are elements, so the keyboard and screen readers reach them. */
export class Points {
  #layer = find("points", HTMLElement);
  /** @type {HTMLElement[]} */
  #handles = [];
  #dragging = false;
  /** @type {Effect | undefined} */
  effect;

  /**
   * @param {import("./store.js").Store} store
   * @param {import("./graph.js").Graph} graph
   * @param {() => void} dropped
   */
  constructor(store, graph, dropped) {
    this.store = store;
    this.graph = graph;
    this.dropped = dropped;
    find("graph", HTMLElement).addEventListener("dblclick", ({ offsetX, offsetY }) => {
      this.#edit((effect) => added(effect, effect.points, digits(graph.hz(offsetX), 3), tenths(graph.db(offsetY))));
    });
  }

  /** @param {Effect | undefined} effect */
  update(effect) {
    const { graph } = this;
    const points = effect?.points ?? [];
    this.effect = effect;
    // The axis widens for a point at its end, but never under the hand.
    const reach = Math.max(0, ...points.map(([, db]) => Math.abs(db)));
    if (!this.#dragging) graph.rangeDb = RANGES_DB.find((range) => reach < range) ?? 120;
    this.#layer.style.setProperty("--tint", tint(effect?.name ?? ""));
    for (const handle of this.#handles.splice(points.length)) {
      if (handle === document.activeElement) this.#handles.at(-1)?.focus();
      handle.remove();
    }
    points.forEach(([hz, db], index) => {
      const handle = (this.#handles[index] ??= this.#handle(index));
      const text = `${show(hz, "hz")}, ${show(db, "db")}`;
      handle.style.translate = `${graph.x(hz)}px ${graph.y(clamp(db, -graph.rangeDb, graph.rangeDb))}px`;
      handle.style.setProperty("--across", String(clamp(across(hz), 0, 1)));
      handle.classList.toggle("high", db > 0.7 * graph.rangeDb);
      handle.ariaValueMin = String(-graph.rangeDb);
      handle.ariaValueMax = String(graph.rangeDb);
      handle.ariaValueNow = String(db);
      handle.ariaValueText = text;
      setText(handle.children[0], text);
    });
  }

  /** @param {(effect: Effect) => Point[]} change */
  #edit(change) {
    if (this.effect) this.store.setPoints(this.effect, change(this.effect));
  }

  /** @param {number} index */
  #handle(index) {
    const handle = make("div", { class: "point", role: "slider", tabindex: "0", "aria-label": `Point ${index + 1}` }, make("span"));
    handle.addEventListener("pointerdown", (event) => event.button === 0 && this.#drag(handle, index, event));
    handle.addEventListener("dblclick", () => this.#edit((effect) => without(effect, index)));
    handle.addEventListener("keydown", (event) => {
      const step = KEY_STEPS[event.key];
      const size = event.shiftKey ? 0.2 : 1;
      if (step) {
        this.#edit((effect) => {
          const [hz, db] = effect.points[index];
          return moved(effect, index, hz * 2 ** ((size * step[0]) / 12), db + size * step[1]);
        });
      } else if (event.key === "0") {
        this.#edit((effect) => moved(effect, index, effect.points[index][0], 0));
      } else if (event.key === "Delete" || event.key === "Backspace") {
        this.#edit((effect) => without(effect, index));
      } else {
        return;
      }
      event.preventDefault();
    });
    return this.#layer.appendChild(handle);
  }

  /**
   * Moves a point by as much as the pointer moves, or with Shift, by a fifth of that.
   * @type {(handle: HTMLElement, index: number, start: PointerEvent) => void}
   */
  #drag(handle, index, start) {
    const { graph, effect: grabbed } = this;
    if (!grabbed) return;
    const [hz, db] = grabbed.points[index];
    const over = new AbortController();
    let last = start;
    let dx = 0;
    let dy = 0;
    /** @param {PointerEvent} event */
    const follow = (event) => {
      if (event.pointerId !== start.pointerId || this.effect?.id !== grabbed.id || !this.effect.points[index]) return;
      if (event.clientX === last.clientX && event.clientY === last.clientY) return;
      const size = event.shiftKey ? 0.2 : 1;
      dx += size * (event.clientX - last.clientX);
      dy += size * (event.clientY - last.clientY);
      last = event;
      // A hand that drags up or down strays a little, which should not retune the point.
      const tuned = Math.abs(dx) < SLACK_PIXELS * size ? hz : graph.hz(graph.x(hz) + dx);
      this.#edit((effect) => moved(effect, index, tuned, dy ? graph.db(graph.y(db) + dy) : db));
    };
    /** @param {PointerEvent} event */
    const drop = (event) => {
      if (event.pointerId !== start.pointerId) return;
      over.abort();
      this.#dragging = false;
      this.dropped();
    };
    this.#dragging = true;
    handle.focus({ preventScroll: true });
    addEventListener("pointermove", follow, over);
    addEventListener("pointerup", drop, over);
    addEventListener("pointercancel", drop, over);
  }
}
