// What acts on the whole chain: the top bar, the dialogs and the keys.

import { control } from "./controls.js";
import { choice, find, icon } from "./dom.js";

/** @type {Parameter} */
const MIX = { name: "mix", unit: "number", min: 0, max: 1, initial: "1", help: "The whole chain's share; the rest is dry.", choices: [] };

export class Actions {
  #catalog = find("catalog", HTMLDialogElement);
  #chains = find("chains", HTMLDialogElement);
  #mix;

  /**
   * @param {import("./store.js").Store} store
   * @param {() => void} adding
   */
  constructor(store, adding) {
    this.store = store;
    this.adding = adding;
    this.#mix = control(MIX, (value) => store.send({ op: "mix", value }, "mix"));
    find("mix", HTMLElement).append(this.#mix.element);
    find("undo", HTMLElement).append(icon("undo"));
    find("redo", HTMLElement).append(icon("redo"));
    find("dismiss", HTMLElement).append(icon("cross"));
    for (const dialog of [this.#catalog, this.#chains]) {
      dialog.querySelector(".close")?.append(icon("cross"));
      dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
    }

    const clicks = {
      undo: () => store.send({ op: "undo" }),
      redo: () => store.send({ op: "redo" }),
      bypass: () => store.send({ op: "bypass", value: store.chain.bypass ? "off" : "on" }, "bypass"),
      remeasure: () => store.send({ op: "remeasure" }),
      midi: () => (find("midi", HTMLElement).ariaPressed = String(document.body.classList.toggle("mapping"))),
      add: () => open(this.#catalog),
      open: () => open(this.#chains),
    };
    for (const [id, action] of Object.entries(clicks)) find(id, HTMLElement).addEventListener("click", action);

    addEventListener("keydown", (event) => {
      if (event.altKey || (event.target instanceof Element && event.target.closest("[type=text], select, dialog"))) return;
      const chord = event.ctrlKey || event.metaKey;
      /** @type {Record<string, () => void>} */
      const keys = chord ? { z: event.shiftKey ? clicks.redo : clicks.undo, y: clicks.redo } : { b: clicks.bypass, a: clicks.add };
      const action = keys[event.key.toLowerCase()];
      if (!action || event.repeat) return;
      event.preventDefault();
      action();
    });
  }

  /** @param {Setup} setup */
  setUp({ plugins, midi }) {
    const { store } = this;
    find("midi", HTMLElement).hidden = !midi;
    find("plugins", HTMLElement).replaceChildren(
      ...plugins.map(({ name, summary, addable }) => {
        const button = choice(name, addable ? summary : "It needs a setting that only the terminal can give.", () => {
          this.adding();
          store.send({ op: "add", name });
        });
        button.disabled = !addable;
        return button;
      }),
    );
  }

  update() {
    const { chain } = this.store;
    this.#mix.update(String(chain.mix));
    find("bypass", HTMLElement).ariaPressed = String(chain.bypass);
    find("undo", HTMLButtonElement).disabled = !this.store.can("undo");
    find("redo", HTMLButtonElement).disabled = !this.store.can("redo");
    document.body.classList.toggle("bypassed", chain.bypass);
  }
}

/** @param {HTMLDialogElement} dialog */
function open(dialog) {
  dialog.showModal();
  /** @type {HTMLElement | null} */ (dialog.querySelector(".choices button:enabled"))?.focus();
}
