// A double-click is one action. Its first click may remove a card or close a dialog, and the second then meets what lay beneath.

const PARTS = "button, a, input, select, summary, label, .point";

/** What the first click of a series met. @type {Element | undefined} */
let first;

/** @param {MouseEvent} event */
function guard(event) {
  if (!(event.target instanceof Element)) return;
  const part = event.target.closest(PARTS) ?? event.target;
  if (event.detail === 1 && event.type === "mousedown") first = part;
  if (event.detail < 2 || (part === first && !part.matches(":is(button, a):not([data-repeats])"))) return;
  event.preventDefault();
  event.stopPropagation();
}

export function guardDoubleClicks() {
  for (const type of /** @type {const} */ (["mousedown", "click", "dblclick"])) addEventListener(type, guard, true);
}
