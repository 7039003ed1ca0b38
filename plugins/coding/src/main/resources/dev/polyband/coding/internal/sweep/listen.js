// The page of a listening test: MUSHRA after ITU-R BS.1534, and ABX. It goes from the start through the trials to the results.
import { append, complain, element, field } from "./elements.js";
import { distinct, drawTrials, plan } from "./plan.js";
import { saveCsv } from "./scores.js";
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
  // A listener who may go on learns nothing of the answers so far, and nobody is shown the conditions.
  const right = session.rows.filter((row) => row.correct).length;
  element("results").textContent = `You have done ${session.done} of ${session.trials.length} trials`
    + (plan.rounds && session.done === session.trials.length ? `, and were right in ${right}.` : ".");
  element("save").focus();
  element("save").onclick = () => saveCsv(session, false);
}

function showStart() {
  turnTo("setup");
  field("listener").value = "";
  field("listener").focus();
  const all = allSessions().filter(({ key, session }) => isOfThisTest(key) || session.rows.length > 0 || (!session.training && session.draft?.rows.length));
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

const size = drawTrials().length;
element("size").textContent = `After a round of training, the test has ${size} ${size === 1 ? "trial" : "trials"}.`;
element("setup").onsubmit = (event) => {
  event.preventDefault();
  const key = newKey();
  const session = {
    version: 2,
    listener: field("listener").value.trim(),
    test: plan.rounds ? "abx" : "mushra",
    started: Date.now(),
    training: drawTrials()[0],
    trials: drawTrials(),
    done: 0,
    rows: [],
  };
  if (keep(key, session)) show(key, session);
};
element("again").onclick = element("other").onclick = showStart;
document.onkeydown = (event) => {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target instanceof HTMLInputElement && target.type === "number") {
    if (key === "Enter" || key === "Escape") view?.focus();
  } else if (!(target instanceof HTMLButtonElement && ["Enter", " "].includes(key)) && view?.press(key.toLowerCase())) {
    event.preventDefault();
  }
};
window.onbeforeunload = (event) => {
  if (!isAllKept()) event.preventDefault();
};

const reloaded = keyBeforeReload();
show(reloaded, recall(reloaded));
