import { PAGE, post } from "./link.js";

const GAP_MS = 25;
const GESTURE_MS = 800;
const PATIENCE_MS = 2000;

/**
 * The chain as the page shows it: what Polyband last told, with this page's changes on top until Polyband has told of them too.
 * So a control never jumps back under the hand, and yet ends where Polyband is.
 */
export class Store {
  /** @type {Chain} */
  #told = { type: "chain", revision: 0, mix: 1, bypass: false, history: { page: "", undo: false, redo: false }, file: "", effects: [] };
  /** Changes that wait to be sent. A later one of the same gesture replaces the earlier. @type {Map<number, Change>} */
  #unsent = new Map();
  /** @type {Map<number, {change: Change, revision: number}>} */
  #unconfirmed = new Map();
  #sending = false;
  #sent = Promise.resolve();
  #primed = false;
  #gesture = { key: "", at: 0 };
  #step = 0;

  chain = this.#told;

  /**
   * @param {() => void} changed
   * @param {(reason: string) => void} refused hears an empty reason when a new change is tried
   */
  constructor(changed, refused) {
    this.changed = changed;
    this.refused = refused;
  }

  /** @param {Chain} chain */
  hear(chain) {
    // The first change would wait for Polyband to load its code for changes, so that one changes nothing.
    if (!this.#primed && chain.effects.length > 0) {
      this.#primed = true;
      post({ op: "set", id: chain.effects[0].id, values: {} }, 0).catch(() => {});
    }
    this.#told = chain;
    this.#update();
  }

  /** Goes back to what Polyband last told, since it will tell no more. */
  lose() {
    this.#unconfirmed.clear();
    this.#update();
  }

  /**
   * @param {Change} change
   * @param {string} [key] names the control, if only its last change matters
   */
  send(change, key) {
    const now = performance.now();
    if (key !== this.#gesture.key || now - this.#gesture.at > GESTURE_MS) this.#step++;
    this.#gesture = { key: key ?? "", at: now };
    this.#unsent.set(this.#step, change);
    this.#unconfirmed.set(this.#step, { change, revision: Infinity });
    if (!this.#sending) this.#sent = this.#sendAll();
    this.#update();
  }

  /** @type {(effect: Effect, name: string, value: string) => void} */
  set(effect, name, value) {
    this.send({ op: "set", id: effect.id, values: { [name]: value } }, `${effect.id} ${name}`);
  }

  /** @type {(effect: Effect, points: Point[]) => void} */
  setPoints(effect, points) {
    // A point that stays where it is keeps its automation.
    const before = new Map(effect.points);
    const values = Object.fromEntries(points.map(([hz, db]) => [String(hz), (before.get(hz) === db && effect.timelines[hz]) || String(db)]));
    this.send({ op: "set", id: effect.id, values, points }, `${effect.id} points`);
  }

  /** @param {"undo" | "redo"} way */
  can(way) {
    return this.#told.history.page === PAGE && this.#told.history[way];
  }

  /** Returns the chain's file, with every change made so far. After the run, it is the last one that the page was told. */
  async file() {
    await this.#sent;
    const response = await fetch("chain", { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => undefined);
    return response?.ok ? response.text().catch(() => this.#told.file) : this.#told.file;
  }

  /** Sends one change at a time, so they arrive in order, and no faster than Polyband makes them. */
  async #sendAll() {
    this.#sending = true;
    for (const [step, change] of this.#unsent) {
      this.#unsent.delete(step);
      const gap = new Promise((over) => setTimeout(over, GAP_MS));
      this.refused("");
      const revision = await post(change, step).catch((/** @type {Error} */ error) => {
        this.refused(error.message);
        return 0;
      });
      const entry = this.#unconfirmed.get(step);
      if (entry?.change === change) {
        entry.revision = revision;
        if (revision <= this.#told.revision) this.#update();
      }
      await gap;
    }
    this.#sending = false;
  }

  #update() {
    const chain = { ...this.#told };
    for (const [step, { change, revision }] of this.#unconfirmed) {
      if (revision <= this.#told.revision) {
        this.#unconfirmed.delete(step);
      } else if (change.op === "bypass") {
        chain.bypass = change.value === "on";
      } else if (change.op === "mix") {
        chain.mix = Number(change.value);
      } else if (change.op === "set") {
        chain.effects = chain.effects.map((effect) =>
          effect.id === change.id
            ? { ...effect, values: { ...effect.values, ...change.values }, points: change.points ?? effect.points }
            : effect,
        );
      }
    }
    this.chain = chain;
    this.changed();
  }
}
