// What acts on the whole chain: the top bar, the dialogs and the keys.

import { control } from "./controls.js";
import { find, icon, make, tint } from "./dom.js";

const MOST_BYTES = 65536;

/** @type {Parameter} */
const MIX = { name: "mix", unit: "number", min: 0, max: 1, initial: "1", help: "The whole chain's share; the rest is dry.", choices: [] };

/** @type {Record<string, string>} */
const SHIPPED = {
  voice: "Cleans and evens out speech.",
  mastering: "A gentle curve and compression in groups of bands.",
  vocoder: "Gives the input the envelope of the side input.",
};

export class Actions {
  #catalog = find("catalog", HTMLDialogElement);
  #chains = find("chains", HTMLDialogElement);
  #file = find("file", HTMLInputElement);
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
    for (const dialog of [this.#catalog, this.#chains]) {
      dialog.querySelector(".close")?.append(icon("cross"));
      dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
    }

    const clicks = {
      undo: () => store.undo(),
      redo: () => store.redo(),
      bypass: () => store.send({ op: "bypass", value: store.chain.bypass ? "off" : "on" }, "bypass"),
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

    this.#file.addEventListener("change", () => void this.#load(this.#file.files?.[0]).then(() => (this.#file.value = "")));
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      event.preventDefault();
      void this.#load(event.dataTransfer?.files[0]);
    });
  }

  /** @param {Setup} setup */
  setUp({ plugins, shipped }) {
    const { store } = this;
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
    find("shipped", HTMLElement).replaceChildren(
      choice("From a file…", "One that was saved here, or written for --chain. You can also drop it on the page.", () => this.#file.click()),
      ...shipped.map((name) => choice(name, SHIPPED[name] ?? "", () => store.send({ op: "shipped", name }))),
    );
  }

  update() {
    const { chain, undos, redos } = this.store;
    this.#mix.update(String(chain.mix));
    find("bypass", HTMLElement).ariaPressed = String(chain.bypass);
    find("undo", HTMLButtonElement).disabled = undos.length === 0;
    find("redo", HTMLButtonElement).disabled = redos.length === 0;
    document.body.classList.toggle("bypassed", chain.bypass);
  }

  /** Sends the file's bytes, since Polyband tells their encoding. @param {File | undefined} file */
  async #load(file) {
    if (file && file.size > MOST_BYTES) this.store.refused(`${file.name} is too large to be a chain file`);
    else if (file) this.store.send({ op: "load", file: await file.arrayBuffer() });
  }
}

/** @param {HTMLDialogElement} dialog */
function open(dialog) {
  dialog.showModal();
  /** @type {HTMLElement | null} */ (dialog.querySelector(".choices button:enabled"))?.focus();
}

/** @type {(name: string, summary: string, action: () => void) => HTMLButtonElement} */
function choice(name, summary, action) {
  const button = make("button", { value: name }, make("b", {}, name), make("span", {}, summary));
  button.style.setProperty("--tint", tint(name));
  button.addEventListener("click", action);
  return button;
}
