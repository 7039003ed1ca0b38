// The page of a listening test: MUSHRA after ITU-R BS.1534, and ABX.
"use strict";

/**
 * @typedef {{condition: string, name: string, peak: number, kbps?: number}} Sound
 * @typedef {{file: string, rate: number, channels: number, reference: Sound, anchors: Sound[], versions: Sound[]}} Clip
 * @typedef {{clip: number, kbps: number, condition: string, sounds: Sound[]}} Trial The sounds are in the order shown; in ABX, A, B and X.
 * @typedef {Record<string, string | number>} Row
 * @typedef {{listener: string, test: string, trials: Trial[], done: number, rows: Row[]}} Session
 */

const COLUMNS = ["listener", "test", "trial", "file", "requestedKbps", "condition", "position", "score", "x", "answer", "correct", "seconds"];
/** With the hidden reference and two anchors, that makes the 12 that BS.1534 allows in a trial. */
const MOST_VERSIONS = 9;
const FADE_SECONDS = 0.005;
const SHORTEST_LOOP_SECONDS = 0.5;

/** @param {string} base64 */
const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** @type {{id: string, clips: Clip[]}} */
const plan = JSON.parse(new TextDecoder().decode(bytesOf(document.body.dataset.plan || "")));
const storageKey = "polyband-listen-" + plan.id;

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent
 * @param {Tag} tag
 */
function append(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

/**
 * @template T
 * @param {T[]} items
 */
function shuffled(items) {
  const keys = crypto.getRandomValues(new Uint32Array(items.length));
  return items.map((item, i) => ({ item, key: keys[i] })).sort((a, b) => a.key - b.key).map((entry) => entry.item);
}

/**
 * @template T
 * @param {T[]} items
 */
const distinct = (items) => [...new Set(items)];

// The sounds

/** @type {Map<string, Promise<Int16Array>>} */
const loaded = new Map();
/** @type {Map<string, (base64: string) => void>} */
const awaited = new Map();

Object.assign(window, { receiveSound: (/** @type {string} */ name, /** @type {string} */ base64) => awaited.get(name)?.(base64) });

/** @param {string} name */
function samplesOf(name) {
  const samples = loaded.get(name) || new Promise((resolve, reject) => {
    const script = append(document.head, "script");
    awaited.set(name, (base64) => resolve(new Int16Array(bytesOf(base64).buffer)));
    // A script that has done its work has settled the promise already.
    script.onload = script.onerror = () => {
      script.remove();
      awaited.delete(name);
      reject(new Error("A sound could not be loaded. Keep the folder \"audio\" beside this page, and load the page again."));
    };
    script.src = "audio/" + name + ".js";
  });
  loaded.set(name, samples);
  return samples;
}

/** Plays one of a trial's sounds at a time. All run in step, so that a switch keeps the place. */
class Player {
  /**
   * @param {Clip} clip
   * @param {Sound[]} sounds
   * @param {Int16Array[]} samples
   */
  constructor(clip, sounds, samples) {
    this.context = new AudioContext({ sampleRate: clip.rate });
    const peak = Math.max(...sounds.map((sound) => sound.peak));
    this.buffers = samples.map((all, i) => {
      const length = all.length / clip.channels;
      const buffer = this.context.createBuffer(clip.channels, length, clip.rate);
      for (let c = 0; c < clip.channels; c++) {
        const channel = buffer.getChannelData(c);
        for (let n = 0; n < length; n++) channel[n] = all[c * length + n] * sounds[i].peak / peak / 32768;
      }
      return buffer;
    });
    this.seconds = this.buffers[0].duration;
    this.loop = [0, this.seconds];
    this.playing = -1;
    /** @type {{source: AudioBufferSourceNode, gain: GainNode}[]} */
    this.voices = [];
  }

  /** One sound fades out before the next fades in, since a mix of the two would sound unlike either. @param {number} index */
  play(index) {
    this.context.resume();
    const now = this.context.currentTime + 0.02;
    if (this.voices.length === 0) {
      this.voices = this.buffers.map((buffer) => {
        const source = new AudioBufferSourceNode(this.context, { buffer, loop: true, loopStart: this.loop[0], loopEnd: this.loop[1] });
        const gain = new GainNode(this.context, { gain: 0 });
        source.connect(gain).connect(this.context.destination);
        source.start(now, this.loop[0]);
        return { source, gain };
      });
    }
    this.fadeOut(now);
    this.voices[index].gain.gain.setTargetAtTime(1, now + FADE_SECONDS, FADE_SECONDS / 4);
    this.playing = index;
  }

  /** @param {number} when */
  fadeOut(when) {
    for (const { gain } of this.voices) gain.gain.cancelScheduledValues(when).setTargetAtTime(0, when, FADE_SECONDS / 4);
  }

  stop() {
    const now = this.context.currentTime;
    this.fadeOut(now);
    for (const { source } of this.voices) source.stop(now + 4 * FADE_SECONDS);
    this.voices = [];
    this.playing = -1;
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  setLoop(from, to) {
    const playing = this.playing;
    const start = Math.max(0, Math.min(from || 0, this.seconds - SHORTEST_LOOP_SECONDS));
    this.loop = [start, Math.min(this.seconds, Math.max(to || this.seconds, start + SHORTEST_LOOP_SECONDS))];
    this.stop();
    if (playing >= 0) this.play(playing);
  }
}

// The trials

/** Returns the trials that the form asks for, in random order. */
function plannedTrials() {
  const abx = field("choose-abx").checked;
  const chosen = (/** @type {string} */ id, /** @type {unknown} */ value) => ["", String(value)].includes(field(id).value);
  /** @type {Trial[][]} */
  const series = [];
  plan.clips.forEach((clip, index) => {
    const rates = distinct(clip.versions.map((version) => version.kbps || 0));
    for (const kbps of chosen("choose-clip", index) ? rates.filter((rate) => chosen("choose-rate", rate)) : []) {
      const versions = shuffled(clip.versions.filter((version) => version.kbps === kbps));
      const parts = Math.ceil(versions.length / MOST_VERSIONS);
      for (let part = 0; !abx && part < parts; part++) {
        const sounds = shuffled([clip.reference, ...clip.anchors, ...versions.filter((_, i) => i % parts === part)]);
        series.push([{ clip: index, kbps, condition: "", sounds }]);
      }
      for (const version of abx ? versions.filter((one) => chosen("choose-codec", one.condition)) : []) {
        const pair = shuffled([clip.reference, version]);
        const length = Math.max(0, Math.min(100, Number(field("choose-rounds").value)));
        series.push(Array.from({ length }, () => ({ clip: index, kbps, condition: version.condition, sounds: [...pair, shuffled(pair)[0]] })));
      }
    }
  });
  return shuffled(series).flat();
}

/** @type {Session} */
let session = { listener: "", test: "", trials: [], done: 0, rows: [] };
/** @type {Player | undefined} */
let player;
/** The buttons of the trial's sounds, and then that of the open reference. @type {HTMLElement[]} */
let buttons = [];
/** @type {HTMLInputElement[]} */
let sliders = [];
/** @type {Set<number>} */
const heard = new Set();
/** @type {Set<number>} */
const rated = new Set();
let startedAt = 0;
let saved = false;

/** Keeps the session over a reload, where the browser allows that. */
function remember() {
  try {
    localStorage.setItem(storageKey, JSON.stringify(session));
  } catch (refused) {
    console.warn("The answers will not outlast a reload.", refused);
  }
}

function recall() {
  try {
    session = JSON.parse(localStorage.getItem(storageKey) || "null") || session;
  } catch (refused) {
    console.warn("No earlier answers could be read.", refused);
  }
}

/** Shows what the session has come to. */
async function show() {
  player?.context.close();
  player = undefined;
  const running = session.done < session.trials.length;
  element("setup").hidden = running || session.rows.length > 0;
  element("trial").hidden = !running;
  element("done").hidden = running || session.rows.length === 0;
  try {
    await (running ? showTrial(session.trials[session.done]) : showResults());
  } catch (error) {
    element("error").textContent = error instanceof Error ? error.message : String(error);
    element("error").hidden = false;
  }
}

/** @param {Trial} trial */
async function showTrial(trial) {
  const clip = plan.clips[trial.clip];
  const mushra = session.test === "mushra";
  element("progress").textContent = `Trial ${session.done + 1} of ${session.trials.length}: ${clip.file}`;
  element("mushra").hidden = !mushra;
  element("abx").hidden = mushra;
  element("keys").textContent = `The keys ${mushra ? "1 to 9 play the versions, R the reference" : "A, B and X play the sounds"}, and S stops.`;
  element("versions").replaceChildren();
  element("abx-sounds").replaceChildren();
  field("answer-a").checked = field("answer-b").checked = false;
  heard.clear();
  rated.clear();
  sliders = [];
  buttons = trial.sounds.map((_, i) => (mushra ? addColumn(i) : append(element("abx-sounds"), "button", "ABX"[i])));
  buttons.push(element("reference"));
  buttons.forEach((button, i) => (button.onclick = () => play(i)));
  refresh();

  const sounds = [...trial.sounds, clip.reference];
  for (const name of loaded.keys()) if (!sounds.some((sound) => sound.name === name)) loaded.delete(name);
  const samples = await Promise.all(sounds.map((sound) => samplesOf(sound.name)));
  if (session.trials[session.done] !== trial) return;
  player = new Player(clip, sounds, samples);
  if (!mushra && session.trials[session.done - 1]?.clip === trial.clip) {
    player.setLoop(field("loop-from").valueAsNumber, field("loop-to").valueAsNumber);
  }
  startedAt = performance.now();
  showLoop();
  refresh();
}

/** Adds a version's slider, and returns its button. @param {number} index */
function addColumn(index) {
  const column = append(element("versions"), "div");
  column.className = "column";
  const score = append(column, "output", "\u2013");
  const slider = Object.assign(append(column, "input"), { type: "range", min: "0", max: "100", value: "50" });
  slider.setAttribute("aria-label", "Score of version " + (index + 1));
  slider.oninput = slider.onclick = () => {
    score.textContent = slider.value;
    rated.add(index);
    refresh();
  };
  sliders.push(slider);
  return append(column, "button", String(index + 1));
}

function showLoop() {
  ["loop-from", "loop-to"].forEach((id, i) => (field(id).value = String(Number(player?.loop[i].toFixed(3)))));
}

/** Plays a sound, or for -1, none. @param {number} index */
function play(index) {
  if (!player) return;
  if (index < 0) {
    player.stop();
  } else {
    player.play(index);
    heard.add(index);
  }
  refresh();
}

/** Returns what the listener must still do in this trial, if anything. */
function missing() {
  if (!player) return "Loading the sounds.";
  if (session.test === "abx") {
    if (!heard.has(2) || heard.size < 2) return "Listen to X, and to A or B.";
    return field("answer-a").checked || field("answer-b").checked ? "" : "Choose an answer.";
  }
  if (!heard.has(sliders.length)) return "Listen to the reference.";
  if (rated.size < sliders.length) return "Listen to each version, and rate it.";
  return sliders.some((slider) => slider.value === "100") ? "" : "Give at least one version 100.";
}

function refresh() {
  buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(i === player?.playing)));
  sliders.forEach((slider, i) => (slider.disabled = i !== player?.playing));
  element("hint").textContent = missing();
  field("next").disabled = missing() !== "";
}

function answer() {
  const trial = session.trials[session.done];
  const common = {
    listener: session.listener,
    test: session.test,
    trial: session.done + 1,
    file: plan.clips[trial.clip].file,
    requestedKbps: trial.kbps,
    seconds: Math.round((performance.now() - startedAt) / 100) / 10,
  };
  if (session.test === "mushra") {
    trial.sounds.forEach((sound, i) => session.rows.push({ ...common, condition: sound.condition, position: i + 1, score: Number(sliders[i].value) }));
  } else {
    const [a, , hidden] = trial.sounds;
    const x = hidden.condition === a.condition && hidden.kbps === a.kbps ? "A" : "B";
    const given = field("answer-a").checked ? "A" : "B";
    session.rows.push({ ...common, condition: trial.condition, position: a.kbps ? "A" : "B", x, answer: given, correct: Number(x === given) });
  }
  session.done++;
  saved = false;
  remember();
  show();
}

// The results

/**
 * Returns the chance of so many right answers, or more, by guessing.
 * @param {number} right
 * @param {number} rounds
 */
function chanceByGuessing(right, rounds) {
  let sum = 0;
  for (let k = 0, term = 0.5 ** rounds; k <= rounds; term *= (rounds - k) / (k + 1), k++) sum += k >= right ? term : 0;
  return sum;
}

function showResults() {
  const mushra = session.test === "mushra";
  const keyOf = (/** @type {Row} */ row) => JSON.stringify([mushra ? "" : row.file, row.requestedKbps, row.condition]);
  const lines = distinct(session.rows.map(keyOf)).map((key) => {
    const rows = session.rows.filter((row) => keyOf(row) === key);
    const sum = rows.reduce((total, row) => total + Number(mushra ? row.score : row.correct), 0);
    const { file, requestedKbps, condition } = rows[0];
    return mushra
      ? [requestedKbps, condition, (sum / rows.length).toFixed(1), rows.length]
      : [file, requestedKbps, condition, `${sum} of ${rows.length}`, chanceByGuessing(sum, rows.length).toPrecision(2)];
  });
  lines.sort((a, b) => String(a).localeCompare(String(b), "en", { numeric: true }));
  const headings = mushra ? ["kbit/s", "Version", "Mean score", "Trials"] : ["Clip", "kbit/s", "Version", "Right", "Chance by guessing"];
  element("results").replaceChildren();
  [headings, ...lines].forEach((cells, i) => {
    const line = append(element("results"), "tr");
    cells.forEach((cell) => append(line, i === 0 ? "th" : "td", String(cell)));
  });
}

/** An apostrophe keeps a spreadsheet from running a name as a formula. @param {string | number | undefined} value */
const csvCell = (value) => (typeof value === "string" ? `"${value.replace(/^[=+@\t\r-]/, "'$&").replace(/"/g, '""')}"` : String(value ?? ""));

function save() {
  const lines = [COLUMNS, ...session.rows.map((row) => COLUMNS.map((column) => csvCell(row[column])))];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(lines.map((cells) => cells.join(",") + "\r\n"), { type: "text/csv" }));
  link.download = `${session.test}-${session.listener.replace(/[^\p{L}\p{N}]+/gu, "-")}.csv`;
  link.click();
  saved = true;
}

// The controls

/**
 * @param {string} id
 * @param {string[]} labels
 */
function offer(id, labels, values = labels) {
  element(id).append(new Option("All", ""), ...labels.map((label, i) => new Option(label, values[i])));
}

function showSize() {
  const count = plannedTrials().length;
  document.querySelectorAll(".abx-only").forEach((label) => label.toggleAttribute("hidden", !field("choose-abx").checked));
  element("size").textContent = count === 1 ? "1 trial" : count + " trials";
  field("start").disabled = count === 0;
}

const allVersions = plan.clips.flatMap((clip) => clip.versions);
const allRates = distinct(allVersions.map((version) => version.kbps || 0)).sort((a, b) => a - b);
offer("choose-clip", plan.clips.map((clip) => clip.file), plan.clips.map((_, i) => String(i)));
offer("choose-rate", allRates.map((kbps) => kbps + " kbit/s"), allRates.map(String));
offer("choose-codec", distinct(allVersions.map((version) => version.condition)));

element("setup").oninput = element("setup").onchange = showSize;
element("setup").onsubmit = (event) => {
  event.preventDefault();
  session = { listener: field("listener").value, test: field("choose-abx").checked ? "abx" : "mushra", trials: plannedTrials(), done: 0, rows: [] };
  remember();
  show();
};
element("stop").onclick = () => play(-1);
element("next").onclick = answer;
element("save").onclick = save;
element("answer-a").onchange = element("answer-b").onchange = refresh;
element("loop-from").onchange = element("loop-to").onchange = () => {
  player?.setLoop(field("loop-from").valueAsNumber, field("loop-to").valueAsNumber);
  showLoop();
};
element("quit").onclick = () => {
  if (!confirm("End the test here? The trials that you have finished are kept.")) return;
  session.trials.length = session.done;
  remember();
  show();
};
element("again").onclick = () => {
  if (!saved && !confirm("These scores have not been saved. Throw them away?")) return;
  session = { ...session, trials: [], done: 0, rows: [] };
  remember();
  show();
};
document.onkeydown = (event) => {
  const typing = event.target instanceof HTMLInputElement && ["text", "number"].includes(event.target.type);
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  if (/^[1-9]$/.test(key) && Number(key) < buttons.length) play(Number(key) - 1);
  if (key === "r" && session.test === "mushra") play(buttons.length - 1);
  if (/^[abx]$/.test(key) && session.test === "abx") play("abx".indexOf(key));
  if (key === "s") play(-1);
};

recall();
showSize();
show();
