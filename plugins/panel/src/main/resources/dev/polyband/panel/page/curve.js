// The edits of a curve's points. Each returns new points, in order and within the plugin's range.

import { HIGH_HZ, LOW_HZ, across, clamp, digits, hzAt, tenths } from "./units.js";

/** @param {Effect} effect */
export function hasCurve(effect) {
  return effect.parameters.some((parameter) => parameter.unit === "curve");
}

/** @type {(effect: Effect, db: number) => number} */
function allowed(effect, db) {
  const range = effect.parameters.find((parameter) => parameter.unit === "curve");
  return clamp(db, Number(range?.min ?? db), Number(range?.max ?? db));
}

/**
 * Moves a point, but not past its neighbours.
 * @type {(effect: Effect, index: number, hz: number, db: number) => Point[]}
 */
export function moved(effect, index, hz, db) {
  const { points } = effect;
  const low = index > 0 ? digits(points[index - 1][0] * 1.01, 4) : LOW_HZ;
  const high = index + 1 < points.length ? digits(points[index + 1][0] / 1.01, 4) : HIGH_HZ;
  const stays = hz === points[index][0] || low > high;
  return points.with(index, [stays ? points[index][0] : clamp(digits(hz, 3), low, high), allowed(effect, tenths(db))]);
}

/**
 * Puts a point in, in the place of any at its frequency.
 * @type {(effect: Effect, points: Point[], hz: number, db: number) => Point[]}
 */
export function added(effect, points, hz, db) {
  /** @type {Point} */
  const point = [hz, allowed(effect, db)];
  return [...points.filter(([other]) => other !== hz), point].sort((a, b) => a[0] - b[0]);
}

/**
 * Adds a point in the widest gap, where it leaves the curve as it is.
 * @param {Effect} effect
 */
export function divided(effect) {
  const { points } = effect;
  /** @type {Point[]} */
  const stops = [[LOW_HZ, points[0]?.[1] ?? 0], ...points, [HIGH_HZ, points.at(-1)?.[1] ?? 0]];
  const widths = stops.slice(1).map(([hz], i) => across(hz) - across(stops[i][0]));
  const gap = widths.indexOf(Math.max(...widths));
  const hz = digits(hzAt(across(stops[gap][0]) + widths[gap] / 2), 3);
  return added(effect, points, hz, tenths((stops[gap][1] + stops[gap + 1][1]) / 2));
}

/**
 * Removes a point, unless it is the last.
 * @type {(effect: Effect, index: number) => Point[]}
 */
export function without(effect, index) {
  return effect.points.length > 1 ? effect.points.toSpliced(index, 1) : effect.points;
}
