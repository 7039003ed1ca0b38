// Numbers as people read them, and where they lie on a slider or an axis.

export const LOW_HZ = 20;
export const HIGH_HZ = 20000;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** Where a frequency lies on the logarithmic axis, from 0 to 1. @type {(hz: number) => number} */
export const across = (hz) => Math.log(Math.max(hz, 1e-3) / LOW_HZ) / Math.log(HIGH_HZ / LOW_HZ);

/** @type {(share: number) => number} */
export const hzAt = (share) => LOW_HZ * (HIGH_HZ / LOW_HZ) ** share;

/** @type {(value: number, count: number) => number} */
export const digits = (value, count) => Number(value.toPrecision(count));

/** @type {(value: number) => number} */
export const tenths = (value) => Math.round(value * 10) / 10;

/**
 * Writes a value in a form that the chain also reads.
 * @param {number} value
 * @param {string} unit
 */
export function show(value, unit) {
  /** @type {(number: number) => string} */
  const plain = (number) => String(digits(number, 5)).replace("Infinity", "∞").replace("-", "−");
  const large = Math.abs(value) >= 1000 && Number.isFinite(value);
  switch (unit) {
    case "hz":
      return large ? `${plain(value / 1000)} kHz` : `${plain(value)} Hz`;
    case "ms":
      return large ? `${plain(value / 1000)} s` : `${plain(value)} ms`;
    case "db":
      return `${value > 0 ? "+" : ""}${plain(value)} dB`;
    case "share":
      return `${plain(100 * value)}%`;
    default:
      return plain(value);
  }
}

/**
 * Spreads a parameter's range over a slider: evenly where it is small, and otherwise evenly near zero and by ratios beyond.
 * An end without a limit lies just past a large value.
 */
export class Taper {
  /** @param {Parameter} parameter */
  constructor(parameter) {
    this.unit = parameter.unit;
    this.min = Number(parameter.min);
    this.max = Number(parameter.max);
    /** Such a number is 0, at the start of the slider, while the effect finds it by itself. */
    this.automatic = parameter.initial === "auto";
    this.initial = this.automatic ? 0 : Number(parameter.initial.replace("inf", "Infinity"));
    const sizes = [this.min, this.max, this.initial].filter(Number.isFinite).map(Math.abs);
    const usual = Number.isFinite(this.initial) ? Math.abs(this.initial) : 0;
    const [far, even, knee] = {
      db: [96, 100, 24],
      hz: [HIGH_HZ, 100, 30],
      ms: [60000, 50, Math.max(1, usual / 10)],
    }[this.unit.toString()] ?? [50, 10, 1];
    const reach = Math.max(far, 4 * usual, ...sizes);
    const low = Number.isFinite(this.min) ? this.min : -reach;
    const high = Number.isFinite(this.max) ? this.max : reach;
    this.knee = high - low <= even ? 1e3 * Math.max(Math.abs(low), Math.abs(high), 1e-9) : knee;
    this.start = Math.asinh(low / this.knee);
    this.length = Math.asinh(high / this.knee) - this.start || 1;
    this.grain = this.unit === "db" ? 0.1 : 10 ** Math.floor(Math.log10(Math.min(high - low || 1, 10 * knee) / 100));
  }

  /** @param {number} value */
  position(value) {
    return clamp((Math.asinh(value / this.knee) - this.start) / this.length, 0, 1);
  }

  /** @param {number} position */
  value(position) {
    if (position <= 0 && this.automatic) return 0;
    if (position <= 0 || position >= 1) return position <= 0 ? this.min : this.max;
    const exact = this.knee * Math.sinh(this.start + position * this.length);
    const span = Math.min(this.max - this.min, Math.abs(exact));
    const rounded = digits(Math.round(exact / this.grain) * this.grain, span < Math.abs(exact) / 2 ? 7 : 3);
    return clamp(rounded, this.min, this.max);
  }
}
