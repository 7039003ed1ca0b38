// The page of a listening test: MUSHRA after ITU-R BS.1534, and ABX. It goes from the start through the trials to the results.
import { append, complain, element, field } from "./elements.js";
import { distinct, drawTrials, plan } from "./plan.js";
import { saveCsv, summaryOf } from "./scores.js";
import { allSessions, forget, isAllKept, isOfThisTest, keyBeforeReload, newKey, noteTab, recall, remember } from "./store.js";
import { TrialView } from "./trial.js";

/** @typedef {import("./store.js").Session} Session */

/** @type {TrialView | undefined} */
let view;

/**
 * @param {"setup" | "trial" | "done"} part
 * @param {string} key The sitting that it belongs to, if any.
 */
function turnTo(part, key = "", listener = "") {
  view?.close();
  view = undefined;
  for (const id of ["setup", "trial", "done"]) element(id).hidden = id !== part;
  element("sittings").hidden = true;
  element("who").hidden = !key;
  element("who-name").textContent = listener;
  complain("");
  noteTab(key);
}

/**
 * Returns whether this tab may go on with the sitting.
 * @param {string} key
 * @param {Session} session
 */
function keep(key, session) {
  const kept = remember(key, session);
  element("unkept").hidden = isAllKept();
  if (!kept) {
    showStart();
    complain("That test was changed in another tab. What is kept of it is below.");
  }
  return kept;
}

/**
 * Shows what a sitting has come to.
 * @param {string} key
 * @param {Session | undefined} session
 */
function show(key, session) {
  if (!session) return showStart();
  if (session.done >= session.trials.length) return showResults(key, session);
  turnTo("trial", key, session.listener);
  const own = view = new TrialView(session, () => keep(key, session));
  own.load().catch((error) => complain(error.message));
  element("next").onclick = () => {
    own.finish();
    if (keep(key, session)) show(key, session);
  };
  element("quit").onclick = () => (session.rows.length > 0 ? showResults(key, session) : showStart());
}

/**
 * @param {string} key
 * @param {Session} session
 */
function showResults(key, session) {
  turnTo("done", key, session.listener);
  element("results").replaceChildren();
  summaryOf(session).forEach((cells, i) => {
    const line = append(element("results"), "tr");
    cells.forEach((cell) => append(line, i === 0 ? "th" : "td", String(cell)));
  });
  element("save").onclick = () => saveCsv(session, false);
}

function showStart() {
  turnTo("setup");
  field("listener").value = "";
  showSize();
  const all = allSessions().filter(({ key, session }) => isOfThisTest(key) || session.rows.length > 0 || session.draft?.rows.length);
  element("sittings").hidden = all.length === 0;
  element("kept").replaceChildren();
  all.forEach(({ key, session }) => addSitting(key, session));
}

/**
 * @param {string} key
 * @param {Session} session
 */
function addSitting(key, session) {
  const own = isOfThisTest(key);
  const item = append(element("kept"), "li");
  append(item, "b", session.listener);
  append(item, "div", [
    `${session.test === "abx" ? "ABX" : "MUSHRA"}, ${session.done} of ${session.trials.length} done`,
    session.started && new Date(session.started).toLocaleString(),
    !own && "from another test, of " + distinct([...session.rows, ...session.draft?.rows || []].map((row) => row.file)).join(", "),
  ].filter(Boolean).join("; "));
  if (own && session.done < session.trials.length) append(item, "button", "Go on").onclick = () => show(key, recall(key));
  if (!own || session.rows.length > 0) append(item, "button", "Save as CSV").onclick = () => saveCsv(recall(key) || session, !own);
  append(item, "button", "Delete").onclick = () => {
    if (confirm(`Delete the scores of ${session.listener} from this browser? That cannot be undone.`)) forget(key);
    showStart();
  };
}

const chosenTrials = () => drawTrials({
  abx: field("choose-abx").checked,
  clip: field("choose-clip").value,
  rate: field("choose-rate").value,
  codec: field("choose-codec").value,
  rounds: Number(field("choose-rounds").value),
});

function showSize() {
  const count = chosenTrials().length;
  document.querySelectorAll(".abx-only").forEach((label) => label.toggleAttribute("hidden", !field("choose-abx").checked));
  element("size").textContent = count === 1 ? "1 trial" : count + " trials";
  field("start").disabled = count === 0;
}

/**
 * @param {string} id
 * @param {string[]} labels
 */
function offer(id, labels, values = labels) {
  element(id).append(new Option("All", ""), ...labels.map((label, i) => new Option(label, values[i])));
}

const allVersions = plan.clips.flatMap((clip) => clip.versions);
const allRates = distinct(allVersions.map((version) => version.kbps || 0)).sort((a, b) => a - b);
offer("choose-clip", plan.clips.map((clip) => clip.file), plan.clips.map((_, i) => String(i)));
offer("choose-rate", allRates.map((kbps) => kbps + " kbit/s"), allRates.map(String));
offer("choose-codec", distinct(allVersions.map((version) => version.condition)));

element("setup").oninput = element("setup").onchange = showSize;
element("setup").onsubmit = (event) => {
  event.preventDefault();
  const key = newKey();
  const test = field("choose-abx").checked ? "abx" : "mushra";
  const session = { version: 2, listener: field("listener").value.trim(), test, started: Date.now(), trials: chosenTrials(), done: 0, rows: [] };
  if (keep(key, session)) show(key, session);
};
element("again").onclick = element("other").onclick = showStart;
document.onkeydown = (event) => {
  const typing = event.target instanceof HTMLInputElement && ["text", "number"].includes(event.target.type);
  if (!typing && !event.ctrlKey && !event.metaKey && !event.altKey) view?.press(event.key.toLowerCase());
};
window.onbeforeunload = (event) => {
  if (!isAllKept()) event.preventDefault();
};

const reloaded = keyBeforeReload();
show(reloaded, recall(reloaded));
