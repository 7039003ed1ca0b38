import { post } from "./link.js";

const GAP_MS = 25;
const GESTURE_MS = 800;
const MOST_UNDOS = 100;

/**
 * The chain as the page shows it: what Polyband last told, with this page's changes on top until Polyband has told of them too.
 * So a control never jumps back under the hand, and yet ends where Polyband is.
 */
export class Store {
  /** @type {Chain} */
  #told = { type: "chain", revision: 0, mix: 1, bypass: false, effects: [] };
  /** Changes that wait to be sent. A later one for the same control replaces the earlier. @type {Map<string, Change>} */
  #unsent = new Map();
  /** @type {Map<string, {change: Change, revision: number}>} */
  #unconfirmed = new Map();
  #sending = false;
  #primed = false;
  #gesture = { key: "", at: 0 };
  #count = 0;

  chain = this.#told;
  /** Chains as text. @type {string[]} */
  undos = [];
  /** @type {string[]} */
  redos = [];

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
      post({ op: "set", id: chain.effects[0].id, values: {} }).catch(() => {});
    }
    const before = this.#text();
    this.#told = chain;
    // A step holds the whole chain, so it would also take back what another control has done since.
    if (this.#unconfirmed.size === 0 && this.#text() !== before) {
      this.undos = [];
      this.redos = [];
    }
    this.#update();
  }

  /**
   * @param {Change} change
   * @param {string} key names the control, if only its last change matters
   */
  send(change, key = `step ${this.#count++}`) {
    const now = performance.now();
    if (change.op !== "bypass" && (key !== this.#gesture.key || now - this.#gesture.at > GESTURE_MS)) {
      this.undos = [...this.undos.slice(1 - MOST_UNDOS), this.#text()];
      this.redos = [];
    }
    this.#gesture = { key, at: now };
    this.#queue(change, key);
  }

  /** @type {(effect: Effect, name: string, value: string) => void} */
  set(effect, name, value) {
    this.send({ op: "set", id: effect.id, values: { [name]: value } }, `${effect.id} ${name}`);
  }

  /** @type {(effect: Effect, points: Point[]) => void} */
  setPoints(effect, points) {
    const values = Object.fromEntries(points.map(([hz, db]) => [String(hz), String(db)]));
    this.send({ op: "set", id: effect.id, values, points }, `${effect.id} points`);
  }

  undo() {
    this.#travel(this.undos, this.redos);
  }

  redo() {
    this.#travel(this.redos, this.undos);
  }

  /** @type {(from: string[], to: string[]) => void} */
  #travel(from, to) {
    const now = this.#text();
    // A refused change leaves a step that leads nowhere.
    while (from.at(-1) === now) from.pop();
    const text = from.pop();
    if (text === undefined) return this.#update();
    to.push(now);
    this.#gesture.key = "";
    this.#queue({ op: "load", file: `${text}\nbypass ${this.chain.bypass}\n` }, "travel");
  }

  #text() {
    return [...this.#told.effects.map((effect) => effect.line), `mix ${this.#told.mix}`].join("\n");
  }

  /** @type {(change: Change, key: string) => void} */
  #queue(change, key) {
    this.#unsent.set(key, change);
    this.#unconfirmed.set(key, { change, revision: Infinity });
    void this.#sendAll();
    this.#update();
  }

  /** Sends one change at a time, so they arrive in order, and no faster than Polyband makes them. */
  async #sendAll() {
    if (this.#sending) return;
    this.#sending = true;
    for (const [key, change] of this.#unsent) {
      this.#unsent.delete(key);
      const gap = new Promise((over) => setTimeout(over, GAP_MS));
      this.refused("");
      const revision = await post(change).catch((/** @type {Error} */ error) => {
        this.refused(error.message);
        return 0;
      });
      const entry = this.#unconfirmed.get(key);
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
    for (const [key, { change, revision }] of this.#unconfirmed) {
      if (revision <= this.#told.revision) {
        this.#unconfirmed.delete(key);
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
