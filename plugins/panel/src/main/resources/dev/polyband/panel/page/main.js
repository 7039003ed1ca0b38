// Joins the parts of the page, and draws them when something has changed.

import { Actions } from "./actions.js";
import { Chains } from "./chains.js";
import { guardDoubleClicks } from "./clicks.js";
import { hasCurve } from "./curve.js";
import { find, setText, tint } from "./dom.js";
import { Graph } from "./graph.js";
import { follow } from "./link.js";
import { Picture } from "./picture.js";
import { Points } from "./points.js";
import { Rack } from "./rack.js";
import { showOutage, showRefusal, showSetup, showStatus } from "./status.js";
import { Store } from "./store.js";
import { across, clamp, digits, show } from "./units.js";

const store = new Store(update, (reason) => {
  if (reason) rack.expecting = false;
  showRefusal(reason);
});
const rack = new Rack(store, update);
const graph = new Graph(update);
const points = new Points(store, graph, update);
const picture = new Picture();
const actions = new Actions(store, () => (rack.expecting = true));
const chains = new Chains(store);
guardDoubleClicks();

/** @type {Frame | undefined} */
let frame;
/** The frequency under the pointer, or 0. */
let pointedHz = 0;
let drawing = false;

function update() {
  const { effects } = store.chain;
  rack.update(effects);
  actions.update();
  // The points stay on their curve while an effect without one is selected.
  const curves = effects.filter(hasCurve);
  const wanted = [rack.selected?.effect.id, points.effect?.id];
  points.update(wanted.map((id) => curves.find((effect) => effect.id === id)).find(Boolean) ?? curves[0]);
  find("hint", HTMLElement).hidden = !points.effect;
  showKey("curve-key", points.effect, "response");
  drawSoon();
}

/** @type {(id: string, effect: Effect | undefined, what: string) => void} */
function showKey(id, effect, what) {
  const key = find(id, HTMLElement);
  if (key.hidden !== !effect) key.hidden = !effect;
  key.style.setProperty("--tint", tint(effect?.name ?? ""));
  setText(key, effect ? `${effect.name} ${what}` : "");
}

function drawSoon() {
  if (!drawing) requestAnimationFrame(draw);
  drawing = true;
}

function draw() {
  drawing = false;
  const { effects, bypass } = store.chain;
  const metered = effects
    .map((effect) => ({ effect, gains: frame?.gains[effect.id] ?? [] }))
    .filter(({ gains }) => gains.some((db) => db !== null));
  const groups =
    metered.find(({ effect }) => effect.id === rack.selected?.effect.id) ??
    metered.find(({ effect }) => "threshold" in effect.values) ??
    metered.at(0);
  const others = effects.filter((effect) => hasCurve(effect) && effect.id !== points.effect?.id);
  graph.draw(points.effect ? [...others, points.effect] : [], groups, bypass);
  picture.draw();
  if (frame) rack.draw(frame);
  showKey("gain-key", groups?.effect, "gain");
  setText(find("readout", HTMLElement), pointedHz && frame ? readout() : "");
}

function readout() {
  const cell = clamp(Math.floor(across(pointedHz) * graph.input.length), 0, graph.input.length - 1);
  // A peak is narrow, so the pointer need only come close to it.
  const peaks = [graph.input, graph.output].map((levels) => Math.max(...levels.slice(Math.max(0, cell - 1), cell + 2)));
  const [before, after] = peaks.map((db) => show(Math.round(db), "number"));
  return `${show(digits(pointedHz, 3), "hz")}: ${before} → ${after} dBFS`;
}

const canvas = find("graph", HTMLElement);
canvas.addEventListener("pointermove", (event) => (pointedHz = graph.hz(event.offsetX)));
canvas.addEventListener("pointerleave", () => (pointedHz = 0));

void follow((message) => {
  switch (message.type) {
    case "setup":
      showSetup(message);
      actions.setUp(message);
      chains.setUp(message);
      picture.setUp(message.bandTopsHz);
      break;
    case "chain":
      store.hear(message);
      break;
    case "status":
      showStatus(message);
      break;
    case "frame":
      frame = message;
      graph.hear(message);
      picture.hear(message.bands);
      drawSoon();
      break;
  }
}, (reason) => {
  showOutage(reason);
  store.lose();
});
