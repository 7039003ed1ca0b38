import { make, setText } from "./dom.js";

/** Shows what turns a setting besides the hand: its automation, and its MIDI controller, which a click learns or forgets. */
export class Drive {
  #timeline = make("span", { title: "It follows these values at times until it is set." });
  #button = make("button");
  element = make("div", { class: "drive" }, this.#timeline, this.#button);
  /** The setting's name, or the point's frequency. */
  #key = "";
  /** @type {Effect | undefined} */
  #effect;

  /** @param {import("./store.js").Store} store */
  constructor(store) {
    this.#button.addEventListener("click", () => {
      if (this.#effect) store.set(this.#effect, `${this.#key}.cc`, this.#key in this.#effect.controllers ? "off" : "learn");
    });
  }

  /** @type {(effect: Effect, key: string) => void} */
  update(effect, key) {
    this.#effect = effect;
    this.#key = key;
    const controller = effect.controllers[key];
    const state = controller === undefined ? "free" : controller.startsWith("learn") ? "learning" : "mapped";
    const [text, hint] = {
      free: ["Learn", `Learn a MIDI controller for ${key}`],
      learning: ["Turn a knob…", `Stop learning a controller for ${key}`],
      mapped: [`CC ${controller?.replace("ch", " ch ").replace(":", ": ")}`, `Forget the controller of ${key}`],
    }[state];
    this.#button.className = state;
    this.#button.title = hint;
    setText(this.#button, text);
    setText(this.#timeline, effect.timelines[key] ?? "");
  }
}
