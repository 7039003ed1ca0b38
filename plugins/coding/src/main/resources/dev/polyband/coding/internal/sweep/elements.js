// The page's elements. All text goes in as text.

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent
 * @param {Tag} tag
 */
export function append(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

/** Shows a problem, or for an empty text, none. @param {string} text */
export function complain(text) {
  element("error").textContent = text;
  element("error").hidden = !text;
}

/**
 * Adds a slider from 0 to 100. A browser moves a slider as soon as a finger lands on it, so a touch counts only when it is lifted, and
 * not at all if it turns out to scroll the page.
 * @param {HTMLElement} parent
 * @param {string} label
 * @param {number | undefined} score
 * @param {(score: number) => void} rate
 */
export function appendSlider(parent, label, score, rate) {
  const output = append(parent, "output");
  const slider = Object.assign(append(parent, "input"), { type: "range", min: "0", max: "100" });
  slider.setAttribute("aria-label", label);
  /** @type {"none" | "down" | "scrolling"} */
  let touch = "none";
  const restore = () => {
    slider.value = String(score ?? 50);
    output.textContent = String(score ?? "\u2013");
  };
  const moved = () => {
    if (touch === "scrolling" || slider.disabled) return restore();
    output.textContent = slider.value;
    if (touch === "none") rate(score = slider.valueAsNumber);
  };
  slider.oninput = slider.onclick = moved;
  slider.onkeydown = () => (touch = "none");
  slider.onpointerdown = (event) => (touch = event.pointerType === "mouse" ? "none" : "down");
  slider.onpointerup = () => {
    if (touch !== "down") return;
    touch = "none";
    moved();
  };
  slider.onpointercancel = () => {
    touch = "scrolling";
    restore();
  };
  restore();
  return slider;
}
