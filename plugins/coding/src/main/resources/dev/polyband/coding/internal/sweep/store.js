// Keeps each sitting in the browser under a key of its own, so that no listener, tab or later test writes over another's.
import { plan } from "./plan.js";

/**
 * @typedef {Record<string, string | number | undefined>} Row
 * @typedef {{rows: Row[], heard: number[], seconds: number, loop: number[]}} Draft The trial in hand.
 * @typedef {{listener: string, test: string, trials: import("./plan.js").Trial[], done: number, rows: Row[], draft?: Draft,
 *     started?: number, training?: import("./plan.js").Trial}} Session It has a training trial until that is done.
 *     Release 0.2.0 stored neither a draft nor a start, under the bare id of its test.
 */

const PREFIX = "polyband-listen-";
const OWN = `${PREFIX}${plan.id}-`;
const TAB = "polyband-tab-" + plan.id;

/** Each sitting's text, as this tab last read it from the browser or wrote it there. @type {Map<string, string | null>} */
const seen = new Map();
/** What the browser would not take. @type {Map<string, Session>} */
const refused = new Map();

/**
 * A browser may forbid its storage, or have no room left.
 * @template T
 * @param {() => T} use
 */
function attempt(use) {
  try {
    return use();
  } catch (error) {
    console.warn(error);
    return undefined;
  }
}

export const newKey = () => OWN + crypto.getRandomValues(new Uint32Array(2)).join("-");

/** Only a sitting of this very test can go on, since another's sounds are not here. @param {string} key */
export const isOfThisTest = (key) => key.startsWith(OWN);

export const isAllKept = () => refused.size === 0;

/**
 * @param {string} key
 * @returns {Session | undefined}
 */
export function recall(key) {
  return refused.get(key) || attempt(() => {
    seen.set(key, localStorage.getItem(key));
    const session = JSON.parse(seen.get(key) || "null");
    return Array.isArray(session?.rows) && Array.isArray(session.trials) ? session : undefined;
  });
}

/** Returns the sittings of all tests that this browser holds, the latest first. */
export function allSessions() {
  const keys = new Set([...attempt(() => Object.keys(localStorage)) || [], ...refused.keys()]);
  return [...keys].filter((key) => key.startsWith(PREFIX)).flatMap((key) => {
    const session = recall(key);
    return session ? [{ key, session }] : [];
  }).sort((a, b) => (b.session.started || 0) - (a.session.started || 0));
}

/**
 * Stores a sitting, unless another tab has changed it since; then it returns false.
 * @param {string} key
 * @param {Session} session
 */
export function remember(key, session) {
  if ((attempt(() => localStorage.getItem(key)) ?? null) !== (seen.get(key) ?? null)) return false;
  refused.set(key, session);
  attempt(() => {
    const text = JSON.stringify(session);
    localStorage.setItem(key, text);
    seen.set(key, text);
    refused.delete(key);
  });
  return true;
}

/** @param {string} key */
export function forget(key) {
  refused.delete(key);
  attempt(() => localStorage.removeItem(key));
}

/** Notes what this tab shows: a sitting's key, or for the start, an empty text. @param {string} key */
export const noteTab = (key) => attempt(() => sessionStorage.setItem(TAB, key));

/** Returns what this tab showed before a reload. Whoever opens the page in another way may be someone else. */
export function keyBeforeReload() {
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  return (visit?.type === "reload" && attempt(() => sessionStorage.getItem(TAB))) || "";
}
