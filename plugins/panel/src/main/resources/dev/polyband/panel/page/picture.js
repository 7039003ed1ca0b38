import { Surface, find, make } from "./dom.js";
import { clamp } from "./units.js";

const MARGIN = { left: 40, right: 16, top: 2, bottom: 12 };
const COLUMNS = 400;
const ROWS = 256;
const FLOOR_DB = -90;
const LABELS = [1000, 2000, 5000, 10000, 20000];

/** From silence to full scale. */
const COLOURS = [[10, 13, 19], [30, 27, 75], [67, 56, 160], [37, 130, 190], [45, 212, 191], [250, 230, 120], [255, 255, 255]];

/** Gives the low bands more room, though not as much as a logarithm would give the lowest. @type {(hz: number) => number} */
const warp = (hz) => Math.log1p(hz / 2500);

/** The level of each band over time. A new column comes in at the right. */
export class Picture {
  #ring = /** @type {CanvasRenderingContext2D} */ (make("canvas", { width: `${COLUMNS}`, height: `${ROWS}` }).getContext("2d"));
  #column = new ImageData(1, ROWS);
  #next = 0;
  #topHz = 24000;
  /** The first and the last band in each row, from the top. @type {[number, number][]} */
  #rows = [];

  constructor() {
    this.surface = new Surface(find("picture", HTMLCanvasElement), () => this.draw());
    this.#ring.fillStyle = `rgb(${COLOURS[0].join()})`;
    this.#ring.fillRect(0, 0, COLUMNS, ROWS);
    const ramp = document.querySelector(".ramp i");
    if (ramp instanceof HTMLElement) ramp.style.background = `linear-gradient(90deg, ${COLOURS.map((rgb) => `rgb(${rgb.join()})`).join()})`;
  }

  /** @param {number[]} bandTopsHz */
  setUp(bandTopsHz) {
    this.#topHz = bandTopsHz[bandTopsHz.length - 1];
    /** @type {(row: number) => number} */
    const bandAt = (row) => bandTopsHz.findIndex((hz) => warp(hz) >= warp(this.#topHz) * (1 - row / ROWS));
    this.#rows = Array.from({ length: ROWS }, (_, row) => [bandAt(row + 1), bandAt(row)]);
  }

  /** @param {number[]} levels */
  hear(levels) {
    const { data } = this.#column;
    this.#rows.forEach(([first, last], row) => {
      const place = clamp(1 - Math.max(...levels.slice(first, last + 1)) / FLOOR_DB, 0, 0.999) * (COLOURS.length - 1);
      const [below, above] = [COLOURS[Math.floor(place)], COLOURS[Math.floor(place) + 1]];
      for (let c = 0; c < 3; c++) data[4 * row + c] = below[c] + (place % 1) * (above[c] - below[c]);
      data[4 * row + 3] = 255;
    });
    this.#ring.putImageData(this.#column, this.#next, 0);
    this.#next = (this.#next + 1) % COLUMNS;
  }

  draw() {
    const pen = this.surface.clear();
    const width = this.surface.width - MARGIN.left - MARGIN.right;
    const height = this.surface.height - MARGIN.top - MARGIN.bottom;
    const older = COLUMNS - this.#next;
    const seam = Math.round((width * older) / COLUMNS);
    pen.imageSmoothingEnabled = false;
    pen.drawImage(this.#ring.canvas, this.#next, 0, older, ROWS, MARGIN.left, MARGIN.top, seam, height);
    if (this.#next > 0) pen.drawImage(this.#ring.canvas, 0, 0, this.#next, ROWS, MARGIN.left + seam, MARGIN.top, width - seam, height);
    pen.fillStyle = "#94a1b6";
    pen.textAlign = "right";
    let below = Infinity;
    for (const hz of LABELS) {
      const y = MARGIN.top + height * (1 - warp(hz) / warp(this.#topHz));
      if (y < 5 || below - y < 15) continue;
      pen.fillText(`${hz / 1000}k`, MARGIN.left - 8, y);
      below = y;
    }
  }
}
