// A sitting's scores, as a summary and as CSV.
import { distinct } from "./plan.js";

/** @typedef {import("./store.js").Row} Row */

const CSV_VERSION = 2;
const COLUMNS = ["listener", "test", "trial", "file", "requestedKbps", "condition", "position", "score", "x", "answer", "correct", "seconds",
  "kbps", "payloadKbps", "finished", "version"];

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

/**
 * Returns a table with its headings.
 * @param {import("./store.js").Session} session
 */
export function summaryOf(session) {
  const mushra = session.test === "mushra";
  const keyOf = (/** @type {Row} */ row) => JSON.stringify([mushra ? "" : row.file, row.requestedKbps, row.condition]);
  const lines = distinct(session.rows.map(keyOf)).map((key) => {
    const rows = session.rows.filter((row) => keyOf(row) === key);
    const sum = (/** @type {string} */ column) => rows.reduce((total, row) => total + Number(row[column]), 0);
    const { file, requestedKbps, condition, payloadKbps } = rows[0];
    const real = payloadKbps ? (sum("payloadKbps") / rows.length).toFixed(1) : "";
    return mushra
      ? [requestedKbps, condition, real, (sum("score") / rows.length).toFixed(1), rows.length]
      : [file, requestedKbps, condition, real, `${sum("correct")} of ${rows.length}`, chanceByGuessing(sum("correct"), rows.length).toPrecision(2)];
  });
  lines.sort((a, b) => String(a).localeCompare(String(b), "en", { numeric: true }));
  const rates = ["Asked kbit/s", "Version", "Real kbit/s"];
  return [mushra ? [...rates, "Mean score", "Trials"] : ["Clip", ...rates, "Right", "Chance by guessing"], ...lines];
}

/** An apostrophe keeps a spreadsheet from running a name as a formula. @param {string | number | undefined} value */
const csvCell = (value) => (typeof value === "string" ? `"${value.replace(/^(\s*[=+@-]|[\t\r])/, "'$&").replace(/"/g, '""')}"` : String(value ?? ""));

/**
 * @param {import("./store.js").Session} session
 * @param {boolean} withDraft Whether to add the trial in hand, which gives its versions away.
 */
export function saveCsv(session, withDraft) {
  /** @type {Row[]} */
  const rows = [
    ...session.rows.map((row) => ({ ...row, finished: 1, version: CSV_VERSION })),
    ...(withDraft ? session.draft?.rows || [] : []).map((row) => ({ ...row, finished: 0, version: CSV_VERSION })),
  ];
  const lines = [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => csvCell(row[column])))];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(lines.map((cells) => cells.join(",") + "\r\n"), { type: "text/csv" }));
  link.download = `${session.test}-${session.listener.replace(/[^\p{L}\p{N}]+/gu, "-")}.csv`;
  link.click();
}
