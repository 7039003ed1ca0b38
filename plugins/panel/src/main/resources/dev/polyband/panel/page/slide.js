// A browser moves a slider to a finger as soon as it lands, though that finger may only mean to scroll.

const SLOP_PIXELS = 10;
const SCROLLING_MS = 150;

let scrolledAt = -Infinity;
addEventListener("scroll", (event) => (scrolledAt = event.timeStamp), { capture: true, passive: true });

/**
 * Tells where a slider is put. A finger counts once it has slid sideways, or when it lifts from a page that stood still.
 * @param {HTMLInputElement} range
 * @param {(position: number) => void} moved
 * @param {() => void} putBack
 */
export function onSlide(range, moved, putBack) {
  /** @type {{landed: PointerEvent, scrolls: boolean, position?: number} | undefined} */
  let finger;

  range.addEventListener("input", () => {
    if (!finger) return moved(range.valueAsNumber);
    finger.position = range.valueAsNumber;
    putBack();
  });
  range.addEventListener("pointerdown", (landed) => {
    finger = landed.pointerType === "mouse" ? undefined : { landed, scrolls: landed.timeStamp - scrolledAt < SCROLLING_MS };
  });
  range.addEventListener("pointermove", ({ screenX, screenY }) => {
    if (!finger) return;
    const [across, down] = [screenX - finger.landed.screenX, screenY - finger.landed.screenY].map(Math.abs);
    if (across > Math.max(SLOP_PIXELS, 2 * down)) finger = undefined;
    else if (down > SLOP_PIXELS) finger.scrolls = true;
  });
  range.addEventListener("pointerup", () => {
    if (finger?.position !== undefined && !finger.scrolls) moved(finger.position);
  });
  // A scroll ends the pointer's events, but the slider follows the touch until that ends too.
  for (const type of ["touchend", "touchcancel", "keydown"]) range.addEventListener(type, () => (finger = undefined), { passive: true });
}
