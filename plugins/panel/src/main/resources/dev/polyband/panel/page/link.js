// The connection to Polyband: a feed of messages that reconnects by itself, and requests.

const SILENCE_MS = 5000;
const RETRY_MS = 700;

/** Tells this page's steps from those of another. */
export const PAGE = String(Math.random());

/**
 * Reads the feed for as long as the page is open. A hidden page lets go of it, since a browser has few connections to share.
 * @param {(message: Message) => void} hear
 * @param {(reason: string) => void} lost
 */
export async function follow(hear, lost) {
  for (;;) {
    while (document.hidden) {
      await new Promise((shown) => document.addEventListener("visibilitychange", shown, { once: true }));
    }
    const stop = new AbortController();
    document.addEventListener("visibilitychange", () => stop.abort(), { signal: stop.signal });
    let reason = "Polyband does not answer. This page keeps trying, but a new run has a new address.";
    try {
      reason = (await read(hear, stop)) || reason;
    } catch (error) {
      if (!(error instanceof TypeError || error instanceof DOMException)) console.error(error);
    }
    stop.abort();
    if (!document.hidden) {
      lost(reason);
      await new Promise((later) => setTimeout(later, RETRY_MS));
    }
  }
}

/**
 * Returns when the feed ends, with the server's reason if it gave one.
 * @param {(message: Message) => void} hear
 * @param {AbortController} stop
 */
async function read(hear, stop) {
  let silence = setTimeout(() => stop.abort(), SILENCE_MS);
  const response = await fetch("feed", { signal: stop.signal });
  if (!response.ok || !response.body) return response.text();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const { value, done } = await reader.read();
    clearTimeout(silence);
    if (done) return "";
    silence = setTimeout(() => stop.abort(), SILENCE_MS);
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) if (line) hear(JSON.parse(line));
  }
}

/**
 * Returns the revision of the chain that holds the change, or throws the reason why it was refused.
 * @param {Change} change
 * @param {number} step is the same for changes that are undone as one
 */
export async function post(change, step) {
  const [name, body] = change.op === "load" ? ["chain", change.file] : ["change", JSON.stringify(change)];
  const headers = { Page: PAGE, Step: String(step) };
  const response = await fetch(name, { method: "POST", headers, body, signal: AbortSignal.timeout(4 * SILENCE_MS) }).catch(() => {
    throw new Error("Polyband does not answer");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return Number(response.headers.get("Revision"));
}
