// A sitting's scores as CSV.

/** @typedef {import("./store.js").Row} Row */

const CSV_VERSION = 2;
const COLUMNS = ["listener", "test", "trial", "file", "requestedKbps", "condition", "position", "score", "x", "answer", "correct", "seconds",
  "kbps", "payloadKbps", "finished", "version"];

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
