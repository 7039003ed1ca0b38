// A copy of the chain's file, so that Save still works after the run has ended.

import { find } from "./dom.js";

const REST_MS = 500;

const save = find("save", HTMLAnchorElement);
let copy = "";
let changes = 0;

/** Drops the copy, and takes a new one once the chain has come to rest. */
export function chainChanged() {
  const change = ++changes;
  URL.revokeObjectURL(copy);
  copy = "";
  save.href = "chain";
  setTimeout(() => change === changes && void take(change).catch(() => {}), REST_MS);
}

/** @param {number} change */
async function take(change) {
  const response = await fetch("chain");
  const file = await response.blob();
  if (response.ok && change === changes) copy = URL.createObjectURL(file);
}

export function saveFromCopy() {
  if (copy) save.href = copy;
}
