import { lazy } from "../../runtime/lazy.js";
import { inverseFactorials, ONE, polynomial, Wide } from "./wide.js";

/** The circular functions, rounded to the nearest double. `Math` answers for very large and very small arguments. */

/** A quarter turn in three parts, since taking whole turns off an angle cancels the leading digits. */
const QUARTER_TURN = [Math.PI / 2, 6.123233995736766e-17, -1.4973849048591698e-33].map((part) => new Wide(part));

const series = lazy(() => {
  const terms = inverseFactorials(24);
  return { cosine: terms.filter((_, power) => power % 2 === 0), sine: terms.filter((_, power) => power % 2 === 1) };
});

export function sin(angle: number): number {
  return isModerate(angle) ? pointAt(angle).y.high : Math.sin(angle);
}

export function cos(angle: number): number {
  return isModerate(angle) ? pointAt(angle).x.high : Math.cos(angle);
}

export function tan(angle: number): number {
  if (!isModerate(angle)) return Math.tan(angle);
  const { x, y } = pointAt(angle);
  return y.over(x).high;
}

export function asin(y: number): number {
  return isModerate(y) && Math.abs(y) < 1 ? angleOf(otherLeg(y), new Wide(y)) : Math.asin(y);
}

export function acos(x: number): number {
  return Math.abs(x) < 1 ? angleOf(new Wide(x), otherLeg(x)) : Math.acos(x);
}

export function atan(slope: number): number {
  return atan2(slope, 1);
}

export function atan2(y: number, x: number): number {
  return isModerate(y) && isModerate(x) ? angleOf(new Wide(x), new Wide(y)) : Math.atan2(y, x);
}

function isModerate(value: number): boolean {
  return Math.abs(value) > 1e-100 && Math.abs(value) < 1e15;
}

/** The point of the unit circle: the cosine and the sine. */
function pointAt(angle: number): { x: Wide; y: Wide } {
  const quarters = new Wide(Math.round(angle / (Math.PI / 2)));
  const rest = QUARTER_TURN.reduce((left, part) => left.minus(part.times(quarters)), new Wide(angle));
  const square = rest.times(rest).negated();
  let [x, y] = [polynomial(series().cosine, square), rest.times(polynomial(series().sine, square))];
  for (let turns = quarters.high & 3; turns > 0; turns--) [x, y] = [y.negated(), x];
  return { x, y };
}

/** V8's angle, corrected by one step of Newton's method. */
function angleOf(x: Wide, y: Wide): number {
  const estimate = Math.atan2(y.high, x.high);
  const reached = pointAt(estimate);
  return estimate + y.times(reached.x).minus(x.times(reached.y)).high / Math.hypot(x.high, y.high);
}

function otherLeg(leg: number): Wide {
  return ONE.minus(new Wide(leg))
    .times(ONE.plus(new Wide(leg)))
    .squareRoot();
}
