// One trial on the page: its sounds, and what the listener says of them.
import { append, appendSlider, element, field } from "./elements.js";
import { audioOf, plan, soundsOf } from "./plan.js";
import { Player } from "./player.js";
import { showWaveform } from "./waveform.js";

export class TrialView {
  /**
   * Shows a sitting's trial in hand, as far as its draft has come.
   * @param {import("./store.js").Session} session
   * @param {() => void} changed Hears of each change to the sitting.
   */
  constructor(session, changed) {
    this.session = session;
    this.changed = changed;
    this.trial = session.training ?? session.trials[session.done];
    this.clip = plan.clips[this.trial.clip];
    this.sounds = soundsOf(this.trial);
    this.mushra = session.test === "mushra";
    this.draft = session.draft ??= { rows: [], heard: [], seconds: 0, loop: [] };
    this.startedAt = performance.now() - 1000 * this.draft.seconds;
    this.context = new AudioContext({ sampleRate: this.clip.rate });
    /** @type {Player | undefined} */
    this.player = undefined;
    /** @type {HTMLInputElement[]} */
    this.sliders = [];
    /** The sound that was played last, and the same of the versions. */
    this.latest = this.version = -1;

    element("progress").textContent = session.training ? "Training" : `Trial ${session.done + 1} of ${session.trials.length}`;
    element("training").hidden = !session.training;
    element("mushra").hidden = !this.mushra;
    element("abx").hidden = this.mushra;
    document.querySelectorAll(this.mushra ? ".abx-only" : ".mushra-only").forEach((key) => key.remove());
    element("versions").replaceChildren();
    element("abx-sounds").replaceChildren();
    /** Those of the trial's sounds, and then that of the open reference. @type {HTMLElement[]} */
    this.buttons = this.sounds.map((_, i) => (this.mushra ? this.addColumn(i) : append(element("abx-sounds"), "button", "ABX"[i])));
    this.buttons.push(element("reference"));
    this.buttons.forEach((button, i) => (button.onclick = () => this.play(i)));
    for (const letter of ["A", "B"]) {
      const choice = field("answer-" + letter.toLowerCase());
      choice.checked = this.draft.rows[0]?.answer === letter;
      choice.onchange = () => this.answer(letter);
    }
    element("stop").onclick = () => this.play(-1);
    element("loop-from").onchange = element("loop-to").onchange = () => this.setLoop([field("loop-from").valueAsNumber, field("loop-to").valueAsNumber]);
    this.refresh();
    this.focus();
  }

  async load() {
    const audio = await audioOf([...this.sounds, this.clip.reference], this.clip.channels);
    if (this.closed) return;
    this.player = new Player(this.context, audio, this.draft.loop);
    this.hideWaveform = showWaveform(audio[this.sounds.length], this.player, (loop) => this.setLoop(loop));
    this.showLoop();
    this.refresh();
  }

  async close() {
    this.closed = true;
    this.hideWaveform?.();
    await this.player?.stop();
    await this.context.close();
  }

  /** Adds a version's slider, and returns its button. @param {number} index */
  addColumn(index) {
    const column = append(element("versions"), "div");
    column.className = "column";
    const position = index + 1;
    const earlier = this.draft.rows.find((row) => row.position === position);
    this.sliders.push(appendSlider(column, "Score of version " + position, earlier && Number(earlier.score), (score) => {
      this.draft.rows = [...this.draft.rows.filter((row) => row.position !== position), { ...this.rowOf(this.sounds[index]), position, score }]
        .sort((a, b) => Number(a.position) - Number(b.position));
      this.note();
    }));
    return append(column, "button", String(position));
  }

  /** @param {string} answer */
  answer(answer) {
    const [a, b, hidden] = this.sounds;
    const x = hidden === a ? "A" : "B";
    const first = a !== this.clip.reference;
    field("answer-" + answer.toLowerCase()).checked = true;
    this.draft.rows = [{ ...this.rowOf(first ? a : b), position: first ? "A" : "B", x, answer, correct: Number(x === answer) }];
    this.note();
  }

  /** @param {import("./plan.js").Sound} sound */
  rowOf(sound) {
    const { condition, fileKbps, payloadKbps } = sound;
    const requestedKbps = this.clip.versions.includes(sound) ? sound.kbps : this.trial.kbps;
    const { listener, test, done } = this.session;
    return { listener, test, trial: done + 1, file: this.clip.file, requestedKbps, condition, kbps: fileKbps, payloadKbps };
  }

  /** @param {number[]} loop As for the player. */
  setLoop(loop) {
    this.player?.setLoop(loop);
    this.showLoop();
    this.note();
  }

  showLoop() {
    this.draft.loop = this.player?.loop || [];
    ["loop-from", "loop-to"].forEach((id, i) => (field(id).value = String(Number(this.draft.loop[i]?.toFixed(3)))));
  }

  /** Plays a sound, or for -1, none. @param {number} index */
  play(index) {
    if (!this.player) return;
    if (index < 0) {
      this.player.stop();
    } else {
      this.context.resume();
      this.player.play(index);
      this.latest = index;
      if (index < this.sounds.length) this.version = index;
      if (!this.draft.heard.includes(index)) this.draft.heard.push(index);
    }
    this.note();
    this.focus();
  }

  /** Gives the keyboard to the slider of the version that is playing, if there is one. */
  focus() {
    (this.sliders[this.player?.playing ?? -1] ?? element("progress")).focus({ preventScroll: true });
  }

  /** Returns whether the key has a use. @param {string} key In lower case. */
  press(key) {
    const action = this.keys().get(key);
    action?.();
    return Boolean(action);
  }

  keys() {
    const count = this.sounds.length;
    const place = this.player?.place() ?? NaN;
    const [from, to] = this.draft.loop;
    /** @type {Map<string, () => void>} */
    const keys = new Map();
    this.sounds.forEach((_, i) => keys.set(String(i + 1), () => this.play(i)));
    if (this.mushra) {
      keys.set("r", () => this.play(count));
      keys.set("arrowleft", () => this.play((Math.max(0, this.version) + count - 1) % count));
      keys.set("arrowright", () => this.play((this.version + 1) % count));
    } else {
      [..."abx"].forEach((letter, i) => keys.set(letter, () => this.play(i)));
      keys.set("arrowleft", () => this.answer("A"));
      keys.set("arrowright", () => this.answer("B"));
    }
    keys.set("s", () => this.play(-1));
    keys.set(" ", () => this.play(Number.isNaN(place) ? Math.max(0, this.latest) : -1));
    keys.set("i", () => this.setLoop([place || from, to]));
    keys.set("o", () => this.setLoop([from, place || to]));
    keys.set("l", () => this.setLoop([]));
    keys.set("enter", () => element("next").click());
    return keys;
  }

  /** Returns what the listener must still do, if anything. */
  missing() {
    const { heard, rows } = this.draft;
    if (!this.player) return "Loading the sounds.";
    if (!this.mushra) {
      if (!heard.includes(2) || heard.length < 2) return "Listen to X, and to A or B.";
      return rows.length > 0 ? "" : "Choose an answer.";
    }
    if (!heard.includes(this.sounds.length)) return "Listen to the reference.";
    if (rows.length < this.sounds.length) return "Listen to each version, and rate it.";
    return rows.some((row) => row.score === 100) ? "" : "Give at least one version 100.";
  }

  refresh() {
    this.buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(i === this.player?.playing)));
    this.sliders.forEach((slider, i) => (slider.disabled = i !== this.player?.playing));
    element("hint").textContent = this.missing();
    field("next").disabled = this.missing() !== "";
  }

  note() {
    this.draft.seconds = this.seconds();
    this.refresh();
    if (!this.closed) this.changed();
  }

  seconds() {
    return Math.round((performance.now() - this.startedAt) / 100) / 10;
  }

  /** Moves the draft to the sitting's rows, unless it was training. The rounds of ABX on one clip share their loop. */
  finish() {
    const { session } = this;
    const seconds = this.seconds();
    if (session.training) {
      delete session.training;
    } else {
      session.rows.push(...this.draft.rows.map((row) => ({ ...row, seconds })));
      session.done++;
    }
    const same = !this.mushra && session.trials[session.done]?.clip === this.trial.clip;
    session.draft = { rows: [], heard: [], seconds: 0, loop: same ? this.draft.loop : [] };
  }
}
