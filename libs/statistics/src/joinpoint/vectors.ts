export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

/** What remains of a vector after least squares on some orthonormal ones. */
export function residualOf(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const rest = vector.slice();
  for (const unit of basis) {
    const along = dot(rest, unit);
    for (let at = 0; at < rest.length; at++) rest[at] -= along * unit[at];
  }
  return rest;
}

/** Gram–Schmidt: an orthonormal basis of the space that independent vectors span. */
export function basisOf(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = residualOf(vector, basis);
    const length = Math.sqrt(dot(rest, rest));
    basis.push(rest.map((value) => value / length));
  }
  return basis;
}

/** Shuffles in place, in the same sequence for every series, so that a question always gets the same answer. */
export function seededShuffler(): (values: Float64Array) => void {
  // Park and Miller's generator, whose products fit a double exactly.
  const modulus = 2 ** 31 - 1;
  let state = 7_160_413;
  return (values) => {
    for (let at = values.length - 1; at > 0; at--) {
      state = (state * 48_271) % modulus;
      const other = Math.floor((state / modulus) * (at + 1));
      const value = values[at];
      values[at] = values[other];
      values[other] = value;
    }
  };
}
