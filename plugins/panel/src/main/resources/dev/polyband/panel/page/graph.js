import { Surface, find, tint } from "./dom.js";
import { across, clamp, hzAt } from "./units.js";

const MARGIN = { left: 40, right: 40, top: 22, bottom: 28 };
const FLOOR_DB = -96;
const FALL_DB_A_FRAME = 1.6;
const ROWS = 8;
const LABELS = [20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000];

/** The spectra, on the right axis, under the curves and the gain of each group, on the left. */
export class Graph {
  /** The gain at the top of the left axis. */
  rangeDb = 24;
  /** @type {number[]} */
  input = [];
  /** @type {number[]} */
  output = [];

  /** @param {() => void} resized */
  constructor(resized) {
    this.surface = new Surface(find("graph", HTMLCanvasElement), resized);
  }

  get width() {
    return this.surface.width - MARGIN.left - MARGIN.right;
  }

  get height() {
    return this.surface.height - MARGIN.top - MARGIN.bottom;
  }

  /** @param {number} hz */
  x(hz) {
    return MARGIN.left + this.width * clamp(across(hz), 0, 1);
  }

  /** @param {number} db */
  y(db) {
    return MARGIN.top + (this.height * (1 - db / this.rangeDb)) / 2;
  }

  /** @param {number} x */
  hz(x) {
    return hzAt(clamp((x - MARGIN.left) / this.width, 0, 1));
  }

  /** @param {number} y */
  db(y) {
    return this.rangeDb * clamp(1 - (2 * (y - MARGIN.top)) / this.height, -1, 1);
  }

  /**
   * Takes new spectra. They rise at once and fall slowly, which the eye follows better.
   * @param {Frame} frame
   */
  hear(frame) {
    /** @type {(now: number[], before: number[]) => number[]} */
    const held = (now, before) => now.map((db, i) => Math.max(db, (before[i] ?? db) - FALL_DB_A_FRAME));
    this.input = held(frame.input, this.input);
    this.output = held(frame.output, this.output);
  }

  /**
   * @param {Effect[]} curves the one whose points are shown comes last
   * @param {{effect: Effect, gains: Decibels} | undefined} groups
   * @param {boolean} bypassed
   */
  draw(curves, groups, bypassed) {
    const pen = this.surface.clear();
    if (this.width <= 0 || this.height <= 0) return;
    this.#grid(pen);
    pen.save();
    pen.beginPath();
    pen.rect(MARGIN.left, MARGIN.top - 1, this.width, this.height + 1);
    pen.clip();
    this.#spectrum(pen, this.input, "#4b5a7555", "#6b7c9b", 1);
    const glow = pen.createLinearGradient(0, MARGIN.top, 0, MARGIN.top + this.height);
    glow.addColorStop(0, "#2dd4bf80");
    glow.addColorStop(1, "#2dd4bf08");
    this.#spectrum(pen, this.output, glow, "#2dd4bf", 1.5);
    pen.globalAlpha = bypassed ? 0.3 : 1;
    if (groups) this.#groups(pen, groups.effect, groups.gains);
    curves.forEach((effect, index) => {
      const shown = index === curves.length - 1;
      pen.globalAlpha = bypassed || !shown ? 0.35 : 1;
      this.#response(pen, effect);
      if (shown) this.#request(pen, effect);
    });
    pen.restore();
  }

  /** @param {CanvasRenderingContext2D} pen */
  #grid(pen) {
    const right = MARGIN.left + this.width;
    for (let decade = 10; decade <= 10000; decade *= 10) {
      for (let hz = decade; hz < 10 * decade && hz <= 20000; hz += decade) {
        pen.fillStyle = hz === decade ? "#273143" : "#19202c";
        if (hz >= 20) pen.fillRect(Math.round(this.x(hz)), MARGIN.top, 1, this.height);
      }
    }
    for (let row = 0; row <= ROWS; row++) {
      const y = Math.round(MARGIN.top + (this.height * row) / ROWS);
      const gain = this.rangeDb * (1 - (2 * row) / ROWS);
      pen.fillStyle = gain === 0 ? "#3a475e" : "#1d2533";
      pen.fillRect(MARGIN.left, y, this.width, 1);
      pen.fillStyle = "#94a1b6";
      pen.textAlign = "right";
      pen.fillText(`${gain > 0 ? "+" : gain < 0 ? "−" : ""}${Math.abs(gain)}`, MARGIN.left - 8, y);
      pen.fillStyle = "#56a79f";
      pen.textAlign = "left";
      pen.fillText(String((FLOOR_DB * row) / ROWS).replace("-", "−"), right + 7, y);
    }
    pen.fillText("dBFS", right + 3, 7);
    pen.fillStyle = "#94a1b6";
    pen.textAlign = "right";
    pen.fillText("dB", MARGIN.left - 8, 7);
    pen.textAlign = "center";
    LABELS.forEach((hz, index) => {
      const label = hz < 1000 ? String(hz) : `${hz / 1000}k`;
      if (this.width > 420 || (this.width > 260 ? index % 3 !== 1 : index % 3 === 2)) pen.fillText(index === 0 ? "20 Hz" : label, this.x(hz), MARGIN.top + this.height + 16);
    });
  }

  /** @type {(pen: CanvasRenderingContext2D, levels: number[], fill: string | CanvasGradient, stroke: string, width: number) => void} */
  #spectrum(pen, levels, fill, stroke, width) {
    const below = MARGIN.top + this.height + 4;
    pen.beginPath();
    pen.moveTo(MARGIN.left - 4, below);
    for (let cell = -1; levels.length > 0 && cell <= levels.length; cell++) {
      const y = MARGIN.top + (this.height * levels[clamp(cell, 0, levels.length - 1)]) / FLOOR_DB;
      pen.lineTo(MARGIN.left + (this.width * (cell + 0.5)) / levels.length, Math.min(y, below));
    }
    pen.lineTo(MARGIN.left + this.width + 4, below);
    pen.fillStyle = fill;
    pen.fill();
    pen.strokeStyle = stroke;
    pen.lineWidth = width;
    pen.stroke();
  }

  /** @type {(pen: CanvasRenderingContext2D, effect: Effect, gains: Decibels) => void} */
  #groups(pen, effect, gains) {
    effect.groupsHz.forEach(([low, high], group) => {
      const db = gains[group] ?? 0;
      if (db === 0) return;
      const x = this.x(low);
      const width = this.x(high) - x;
      const gap = width > 6 ? 1 : 0;
      pen.fillStyle = `${tint(effect.name)}2b`;
      pen.fillRect(x + gap, this.y(0), width - 2 * gap, this.y(db) - this.y(0));
      pen.fillStyle = tint(effect.name);
      pen.fillRect(x + gap, this.y(db) - 1, width - 2 * gap, 2);
    });
  }

  /** The response that the effect achieves. @type {(pen: CanvasRenderingContext2D, effect: Effect) => void} */
  #response(pen, effect) {
    const steps = effect.response.length - 1;
    pen.beginPath();
    effect.response.forEach((db, step) => db === null || pen.lineTo(MARGIN.left + (this.width * step) / steps, this.y(db)));
    pen.strokeStyle = tint(effect.name);
    pen.lineWidth = 2.5;
    pen.stroke();
  }

  /** The curve that was asked for. It shows only where the response misses it. @type {(pen: CanvasRenderingContext2D, effect: Effect) => void} */
  #request(pen, { name, points }) {
    if (points.length === 0) return;
    pen.beginPath();
    pen.moveTo(MARGIN.left, this.y(points[0][1]));
    for (const [hz, db] of points) pen.lineTo(MARGIN.left + this.width * across(hz), this.y(db));
    pen.lineTo(MARGIN.left + this.width * Math.max(1, across(points[points.length - 1][0])), this.y(points[points.length - 1][1]));
    pen.setLineDash([3, 4]);
    pen.strokeStyle = `${tint(name)}b0`;
    pen.lineWidth = 1;
    pen.stroke();
    pen.setLineDash([]);
  }
}
