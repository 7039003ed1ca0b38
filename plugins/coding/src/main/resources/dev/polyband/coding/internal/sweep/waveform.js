// The picture of a trial's reference, with the loop and the place that is playing. A version's own would give it away.
import { element } from "./elements.js";

const WIDTH = 1000;

/** Returns the outline of the peaks, as high as the picture. @param {Float32Array[]} channels */
function outline(channels) {
  const peaks = new Float32Array(WIDTH);
  for (const channel of channels) {
    channel.forEach((sample, n) => {
      const x = Math.floor(n * WIDTH / channel.length);
      peaks[x] = Math.max(peaks[x], Math.abs(sample));
    });
  }
  const scale = 0.95 / (Math.max(...peaks) || 1);
  const edge = (/** @type {number} */ sign) => Array.from(peaks, (peak, x) => `${x + 0.5},${(sign * peak * scale).toFixed(3)}`);
  return `M${[...edge(1), ...edge(-1).reverse()].join(" ")}Z`;
}

/**
 * Follows a player until the function that it returns is called.
 * @param {Float32Array[]} reference
 * @param {import("./player.js").Player} player
 * @param {(loop: number[]) => void} choose Hears of a drag, or of a click, which asks for the whole sound.
 */
export function showWaveform(reference, player, choose) {
  const picture = element("waveform");
  const seconds = reference[0].length / player.context.sampleRate;
  /** Where a drag began and where it is. @type {number[] | undefined} */
  let drag;
  const timeOf = (/** @type {PointerEvent} */ event) => {
    const box = picture.getBoundingClientRect();
    return seconds * Math.min(1, Math.max(0, (event.clientX - box.left) / box.width));
  };
  const span = () => drag?.slice().sort((a, b) => a - b) ?? player.loop;
  picture.onpointerdown = (event) => {
    picture.setPointerCapture(event.pointerId);
    drag = [timeOf(event), timeOf(event)];
  };
  picture.onpointermove = (event) => drag && (drag[1] = timeOf(event));
  picture.onpointercancel = () => (drag = undefined);
  picture.onpointerup = () => {
    const [from, to] = span();
    if (drag) choose(to - from < seconds / 200 ? [] : [from, to]);
    drag = undefined;
  };
  element("wave").setAttribute("d", outline(reference));
  let frame = 0;
  const draw = () => {
    const [from, to, place] = [...span(), player.place()].map((time) => time * WIDTH / seconds);
    element("loop").setAttribute("x", String(from));
    element("loop").setAttribute("width", String(to - from));
    element("cursor").setAttribute("d", Number.isNaN(place) ? "" : `M${place},-1v2`);
    frame = requestAnimationFrame(draw);
  };
  draw();
  return () => {
    cancelAnimationFrame(frame);
    picture.onpointerdown = null;
    element("wave").removeAttribute("d");
  };
}
