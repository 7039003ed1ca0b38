// What the test holds, and the trials that are drawn from it.

/**
 * @typedef {{condition: string, name: string, kbps?: number, fileKbps?: number, payloadKbps?: number}} Sound
 * @typedef {{file: string, rate: number, channels: number, reference: Sound, anchors: Sound[], versions: Sound[]}} Clip
 * @typedef {{clip: number, kbps?: number, sounds: number[]}} Trial The sounds are in the order shown; in ABX, A, B and X.
 */

/** With the hidden reference and two anchors, that makes the 12 that BS.1534 allows in a trial. */
const MOST_VERSIONS = 9;

/** @param {string} base64 */
const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** It has rounds only if it is an ABX test. @type {{id: string, rounds: number, clips: Clip[]}} */
export const plan = JSON.parse(new TextDecoder().decode(bytesOf(document.body.dataset.plan || "")));

/**
 * @template T
 * @param {T[]} items
 */
export const distinct = (items) => [...new Set(items)];

/**
 * @template T
 * @param {T[]} items
 */
function shuffled(items) {
  const keys = crypto.getRandomValues(new Uint32Array(items.length));
  return items.map((item, i) => ({ item, key: keys[i] })).sort((a, b) => a.key - b.key).map((entry) => entry.item);
}

/** A trial names a sound by its place in this list. @param {Clip} clip */
const allSounds = (clip) => [clip.reference, ...clip.anchors, ...clip.versions];

/** @param {Trial} trial */
export const soundsOf = (trial) => trial.sounds.map((index) => allSounds(plan.clips[trial.clip])[index]);

/**
 * A version of which no rate was asked is heard with those of the rate nearest to its own, or if that is unknown, of the first.
 * @param {Clip} clip
 * @param {Sound} version
 */
function trialRate(clip, { kbps, payloadKbps }) {
  const distance = (/** @type {number} */ rate) => Math.abs(Math.log(rate / (payloadKbps ?? rate)));
  return kbps ?? clip.versions.flatMap((other) => other.kbps ?? []).sort((a, b) => distance(a) - distance(b)).at(0);
}

/** Returns the test's trials, in an order that is drawn anew at each call. */
export function drawTrials() {
  /** @type {Trial[][]} */
  const series = [];
  plan.clips.forEach((clip, index) => {
    for (const kbps of distinct(clip.versions.map((version) => trialRate(clip, version)))) {
      const trial = (/** @type {Sound[]} */ sounds) => ({ clip: index, kbps, sounds: sounds.map((sound) => allSounds(clip).indexOf(sound)) });
      const versions = shuffled(clip.versions.filter((version) => trialRate(clip, version) === kbps));
      const parts = Math.ceil(versions.length / MOST_VERSIONS);
      for (let part = 0; !plan.rounds && part < parts; part++) {
        series.push([trial(shuffled([clip.reference, ...clip.anchors, ...versions.filter((_, i) => i % parts === part)]))]);
      }
      for (const version of plan.rounds ? versions : []) {
        const pair = shuffled([clip.reference, version]);
        series.push(Array.from({ length: plan.rounds }, () => trial([...pair, shuffled(pair)[0]])));
      }
    }
  });
  return shuffled(series).flat();
}

/** @type {Map<string, Promise<Int16Array>>} */
const loaded = new Map();
/** @type {Map<string, (base64: string) => void>} */
const awaited = new Map();

Object.assign(window, { receiveSound: (/** @type {string} */ name, /** @type {string} */ base64) => awaited.get(name)?.(base64) });

/** @param {string} name */
function load(name) {
  const samples = loaded.get(name) || new Promise((resolve, reject) => {
    const script = document.head.appendChild(document.createElement("script"));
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

/**
 * Returns each sound's channels. It forgets all other sounds.
 * @param {Sound[]} sounds
 * @param {number} channels
 */
export async function audioOf(sounds, channels) {
  for (const name of loaded.keys()) if (!sounds.some((sound) => sound.name === name)) loaded.delete(name);
  return Promise.all(sounds.map(async (sound) => {
    const all = new Float32Array(await load(sound.name)).map((sample) => sample / 32768);
    const length = all.length / channels;
    return Array.from({ length: channels }, (_, c) => all.subarray(c * length, (c + 1) * length));
  }));
}
