// The figures, the warnings and the state of the connection.

import { find, setLines, setText } from "./dom.js";
import { tenths } from "./units.js";

const QUIETEST_DB = -100;
const FRESH_MS = 3000;
const TOAST_MS = 7000;

/** When each counter last rose. @type {Map<string, {count: number, at: number}>} */
const rises = new Map();
let toastTimer = 0;

/** @param {Setup} setup */
export function showSetup({ rateHz, channels, bandTopsHz }) {
  const layout = ["mono", "stereo"][channels - 1] ?? `${channels} channels`;
  setText(find("format", HTMLElement), `${rateHz / 1000} kHz · ${layout} · ${bandTopsHz.length} bands`);
}

/** @param {Status} status */
export function showStatus(status) {
  setText(find("latency", HTMLElement), `${status.latencyMs.toFixed(1)} ms`);
  setText(find("load", HTMLElement), `${(100 * status.load).toFixed(1)}%`);
  find("load", HTMLElement).classList.toggle("fresh", status.load > 0.7);
  showCount("dropouts", status.dropouts);
  showCount("clipped", status.clipped);
  for (const [id, reading] of Object.entries(status.loudness)) {
    const isHeard = Number(reading) > QUIETEST_DB;
    setText(find(id, HTMLElement), isHeard ? tenths(Number(reading)).toFixed(1).replace("-", "−") : "–");
  }
  find("true-peak", HTMLElement).classList.toggle("fresh", Number(status.loudness["true-peak"]) > 0);
  setLines(find("warnings", HTMLElement), status.warnings);
  if (status.running) showLink("live", "Live", "");
  else showLink("ended", "Ended", "The run has ended.");
}

/** @param {string} reason */
export function showOutage(reason) {
  showLink("lost", "Reconnecting", reason);
}

/** @param {string} reason */
export function showRefusal(reason) {
  const toast = find("toast", HTMLElement);
  setText(toast, reason && `Unchanged: ${reason}`);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => setText(toast, ""), TOAST_MS);
}

/** @type {(state: string, word: string, outage: string) => void} */
function showLink(state, word, outage) {
  find("link", HTMLElement).dataset.state = state;
  setText(find("link", HTMLElement), word);
  setText(find("outage", HTMLElement), outage);
  find("outage", HTMLElement).hidden = !outage;
  document.body.classList.toggle("offline", outage !== "");
}

/** A counter stands out for a while after it has risen. @type {(id: string, count: number) => void} */
function showCount(id, count) {
  const rise = rises.get(id) ?? { count, at: -Infinity };
  if (count > rise.count) Object.assign(rise, { count, at: performance.now() });
  rises.set(id, rise);
  setText(find(id, HTMLElement), count.toLocaleString("en", { notation: "compact" }));
  find(id, HTMLElement).classList.toggle("fresh", performance.now() - rise.at < FRESH_MS);
}
