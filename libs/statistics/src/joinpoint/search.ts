import { basisOf, dot, residualOf } from './vectors';

/** In observed years: how far a joinpoint lies at least from an end, and from the next one. */
const FROM_END = 2;
const APART = 3;

/** How many joinpoints fit into a series. */
export const roomForJoinpoints = (years: number): number =>
  Math.max(0, Math.floor((years - 1 - 2 * FROM_END) / APART) + 1);

/** In how many ways that many joinpoints can be placed, which is what a search costs. */
export function placements(years: number, joinpoints: number): number {
  const free = years - 2 * FROM_END - (APART - 1) * (joinpoints - 1);
  let ways = 1;
  for (let placed = 0; placed < joinpoints; placed++) ways *= Math.max(0, free - placed) / (placed + 1);
  return ways;
}

export interface Placement {
  /** The joinpoints, as places in the series. */
  at: number[];
  /** The weighted sum of squares that it leaves. */
  squares: number;
}

/**
 * Finds the best broken lines through many series that share their years and weights, as permutations do. A broken line
 * is a straight one plus a hinge, max(0, year − joinpoint), for each joinpoint. What a further hinge explains depends on
 * the series through one number, so all else is computed once, and a placement costs three multiplications.
 */
export class JoinpointSearch {
  private readonly line: Float64Array[];
  /** A hinge for each year, weighted and without its part along the straight line. */
  private readonly hinges: Float64Array[];
  private readonly root: Step;
  /** For each number of hinges taken, the series' products with what is left of the others. */
  private readonly products: Float64Array[] = [];

  /** `roots` are the square roots of the weights. A series is given multiplied by them. */
  constructor(years: readonly number[], roots: Float64Array) {
    const weighted = (value: (year: number) => number) => roots.map((root, at) => root * value(years[at]));
    this.line = basisOf([roots, weighted((year) => year - years[0])]);
    this.hinges = years.map((joinpoint) =>
      residualOf(
        weighted((year) => Math.max(0, year - joinpoint)),
        this.line,
      ),
    );
    this.root = new Step(this.hinges, []);
  }

  best(series: Float64Array, joinpoints: number): Placement {
    const rest = residualOf(series, this.line);
    const squares = dot(rest, rest);
    if (joinpoints === 0) return { at: [], squares };
    while (this.products.length < joinpoints) this.products.push(new Float64Array(series.length));
    this.hinges.forEach((hinge, at) => (this.products[0][at] = dot(hinge, rest)));
    const best: Placement = { at: [], squares: Infinity };
    this.place(this.root, joinpoints, squares, best);
    return best;
  }

  /** What the broken line with these joinpoints leaves of a series. */
  residuals(series: Float64Array, joinpoints: readonly number[]): Float64Array {
    return residualOf(series, [...this.line, ...basisOf(joinpoints.map((at) => this.hinges[at]))]);
  }

  /** Tries every way to place `left` further joinpoints, when those of `step` leave these squares. */
  private place(step: Step, left: number, squares: number, best: Placement): void {
    const products = this.products[step.taken.length];
    const end = products.length - FROM_END;
    for (let at = step.first; at < end - APART * (left - 1); at++) {
      const coefficient = products[at] * step.inverseSquares[at];
      const remaining = squares - coefficient * products[at];
      if (left === 1) {
        if (remaining < best.squares) Object.assign(best, { at: [...step.taken, at], squares: remaining });
        continue;
      }
      const next = step.after(at);
      if (left === 2 && remaining - next.mostExplained(products, coefficient) >= best.squares) continue;
      const nextProducts = this.products[next.taken.length];
      for (let later = next.first; later < end; later++)
        nextProducts[later] = products[later] - coefficient * next.overlaps[later];
      this.place(next, left - 1, remaining, best);
    }
  }
}

/** What is left of the later hinges once those at `taken` are in the line. */
class Step {
  /** The first place for a further joinpoint. */
  readonly first: number;
  /** For each later hinge, 1 over the squared length of what is left of it. */
  readonly inverseSquares: Float64Array;
  /** For each later hinge, its product with what was left of the hinge taken last. */
  readonly overlaps: Float64Array;
  private readonly steps: (Step | undefined)[];

  constructor(
    private readonly hinges: readonly Float64Array[],
    readonly taken: readonly number[],
  ) {
    this.first = taken.length === 0 ? FROM_END : taken[taken.length - 1] + APART;
    this.inverseSquares = new Float64Array(hinges.length);
    this.overlaps = new Float64Array(hinges.length);
    this.steps = hinges.map(() => undefined);
    const basis = basisOf(taken.map((at) => hinges[at]));
    const last = taken.length > 0 && residualOf(hinges[this.first - APART], basis.slice(0, -1));
    for (let at = this.first; at < hinges.length - FROM_END; at++) {
      const rest = residualOf(hinges[at], basis);
      this.inverseSquares[at] = 1 / dot(rest, rest);
      if (last) this.overlaps[at] = dot(hinges[at], last);
    }
  }

  /** The most that one further hinge explains. Nearly all of a search's time goes here, so it writes nothing. */
  mostExplained(earlierProducts: Float64Array, coefficient: number): number {
    const { overlaps, inverseSquares } = this;
    let most = 0;
    for (let at = this.first, end = overlaps.length - FROM_END; at < end; at++) {
      const product = earlierProducts[at] - coefficient * overlaps[at];
      const explained = product * inverseSquares[at] * product;
      if (explained > most) most = explained;
    }
    return most;
  }

  after(at: number): Step {
    return (this.steps[at] ??= new Step(this.hinges, [...this.taken, at]));
  }
}
