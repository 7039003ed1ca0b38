// Whole chains: saving, loading, and the offer of the last run's.

import { choice, find, make } from "./dom.js";

const MOST_BYTES = 65536;

/** @type {Record<string, string>} */
const SHIPPED = {
  voice: "Cleans and evens out speech.",
  mastering: "A gentle curve and compression in groups of bands.",
  vocoder: "Gives the input the envelope of the side input.",
};

export class Chains {
  #file = find("file", HTMLInputElement);
  #offer = find("offer", HTMLElement);
  #saved = "";
  #offered = false;

  /** @param {import("./store.js").Store} store */
  constructor(store) {
    this.store = store;
    find("save", HTMLElement).addEventListener("click", (event) => {
      event.preventDefault();
      void this.#save();
    });
    find("restore", HTMLElement).addEventListener("click", () => this.#restore(0));
    find("dismiss", HTMLElement).addEventListener("click", () => (this.#offer.hidden = true));
    this.#file.addEventListener("change", () => void this.#load(this.#file.files?.[0]).then(() => (this.#file.value = "")));
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      event.preventDefault();
      void this.#load(event.dataTransfer?.files[0]);
    });
  }

  /** @param {Setup} setup */
  setUp({ shipped, earlier }) {
    const kept = earlier.map(({ time, names }) => ({
      when: new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
      what: names.join(", "),
    }));
    find("shipped", HTMLElement).replaceChildren(
      choice("From a file…", "One that was saved here, or written for --chain. You can also drop it on the page.", () => this.#file.click()),
      ...shipped.map((name) => choice(name, SHIPPED[name] ?? "", () => this.store.send({ op: "shipped", name }))),
    );
    find("earlier-title", HTMLElement).hidden = kept.length === 0;
    find("earlier", HTMLElement).replaceChildren(...kept.map(({ when, what }, index) => choice(when, what, () => this.#restore(index))));
    if (kept.length > 0 && !this.#offered) {
      this.#offered = true;
      find("last", HTMLElement).textContent = `${kept[0].what} · ${kept[0].when}`;
      this.#offer.hidden = false;
    }
  }

  /** @param {number} index */
  #restore(index) {
    this.#offer.hidden = true;
    this.store.send({ op: "earlier", index });
  }

  async #save() {
    const text = await this.store.file();
    if (!text) return this.store.refused("Polyband has not told of a chain to save");
    URL.revokeObjectURL(this.#saved);
    this.#saved = URL.createObjectURL(new Blob([text]));
    make("a", { href: this.#saved, download: "polyband.chain" }).click();
  }

  /** Sends the file's bytes, since Polyband tells their encoding. @param {File | undefined} file */
  async #load(file) {
    if (file && file.size > MOST_BYTES) this.store.refused(`${file.name} is too large to be a chain file`);
    else if (file) this.store.send({ op: "load", file: await file.arrayBuffer() });
  }
}
