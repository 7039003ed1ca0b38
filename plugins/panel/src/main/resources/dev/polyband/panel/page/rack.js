import { Card } from "./card.js";
import { find } from "./dom.js";

const FOCUSABLE = "button, input, select, summary";

/**
 * Returns what a card is built from. An effect keeps its id when its code is saved, but may get other controls.
 * @param {Effect} effect
 */
function kind({ id, name, summary, parameters }) {
  return JSON.stringify([id, name, summary, parameters]);
}

/** The chain's cards in order. It keeps each card, and the focus, through changes from anywhere. */
export class Rack {
  #list = find("cards", HTMLOListElement);
  /** @type {Card[]} */
  #cards = [];
  /** @type {Card | undefined} */
  selected;
  /** Set when this page adds an effect, which then gets the focus. */
  expecting = false;

  /**
   * @param {import("./store.js").Store} store
   * @param {() => void} reselected
   */
  constructor(store, reselected) {
    this.store = store;
    this.reselected = reselected;
  }

  /** @param {Effect[]} effects */
  update(effects) {
    const before = this.#cards;
    const focused = before.find((card) => card.element.contains(document.activeElement));
    const focusIndex = [...(focused?.element.querySelectorAll(FOCUSABLE) ?? [])].findIndex((part) => part === document.activeElement);

    this.#cards = effects.map((effect) => before.find((card) => kind(card.effect) === kind(effect)) ?? this.#card(effect));
    for (const card of before) if (!this.#cards.includes(card)) card.element.remove();
    this.#cards.forEach((card, index) => {
      card.update(effects[index], index + 1, effects.length);
      if (this.#list.children[index] !== card.element) this.#list.insertBefore(card.element, this.#list.children[index] ?? null);
    });
    find("empty", HTMLElement).hidden = effects.length > 0;

    this.#mark(this.#heir(this.selected) ?? this.#cards[0]);
    const added = this.#cards.findLast((card) => !before.includes(card));
    if (this.expecting && added) {
      this.expecting = false;
      this.#mark(added);
      added.element.querySelector("input")?.focus();
      added.element.scrollIntoView({ block: "nearest" });
    } else if (focused && !focused.element.contains(document.activeElement)) {
      const part = this.#heir(focused)?.element.querySelectorAll(FOCUSABLE)[focusIndex];
      (part instanceof HTMLElement ? part : find("add", HTMLElement)).focus();
    }
  }

  /** @param {Frame} frame */
  draw(frame) {
    for (const card of this.#cards) card.draw(frame.gains[card.effect.id] ?? []);
  }

  /**
   * Returns the card that stands for an earlier one. An effect that is loaded anew, as by an undo, may have another id.
   * @param {Card | undefined} old
   */
  #heir(old) {
    return (
      this.#cards.find((card) => card === old) ??
      this.#cards.find((card) => card.effect.line === old?.effect.line) ??
      this.#cards.find((card) => card.place === old?.place && card.effect.name === old.effect.name)
    );
  }

  /** @param {Card | undefined} card */
  #mark(card) {
    this.selected = card;
    for (const other of this.#cards) other.element.classList.toggle("selected", other === card);
  }

  /** @param {Effect} effect */
  #card(effect) {
    const card = new Card(this.store, effect);
    for (const type of ["pointerdown", "focusin"]) {
      card.element.addEventListener(type, () => {
        this.#mark(card);
        this.reselected();
      });
    }
    card.grip.addEventListener("pointerdown", (event) => event.button === 0 && this.#carry(card, event));
    return card;
  }

  /**
   * Lets a card follow the pointer, and moves its effect to where it is dropped.
   * @param {Card} card
   * @param {PointerEvent} start
   */
  #carry(card, start) {
    const over = new AbortController();
    const startY = start.pageY + this.#list.scrollTop;
    let place = card.place;
    /** @param {boolean} carried */
    const markLanding = (carried) => {
      card.element.classList.toggle("lifted", carried);
      for (const other of this.#cards) {
        other.element.classList.toggle("land-above", carried && other.place === place && place < card.place);
        other.element.classList.toggle("land-below", carried && other.place === place && place > card.place);
      }
    };
    /** @param {PointerEvent} event */
    const follow = (event) => {
      card.element.style.translate = `0 ${event.pageY + this.#list.scrollTop - startY}px`;
      const above = this.#cards.filter((other) => {
        const box = other.element.getBoundingClientRect();
        return other !== card && box.top + box.height / 2 < event.clientY;
      });
      place = above.length + 1;
      markLanding(true);
    };
    /** @param {PointerEvent} event */
    const drop = (event) => {
      over.abort();
      card.element.style.translate = "";
      markLanding(false);
      if (event.type === "pointerup" && place !== card.place) this.store.send({ op: "move", id: card.effect.id, to: place });
    };
    addEventListener("pointermove", follow, over);
    addEventListener("pointerup", drop, over);
    addEventListener("pointercancel", drop, over);
  }
}
