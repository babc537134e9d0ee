/** `unclear`: nothing shows the convention, though values depend on it. `mixed`: values contradict one another. */
export type Finding<T> = T | 'unclear' | 'mixed' | undefined;

/** Values against a convention are taken for slips of the pen while there are ten times as many for it. */
export const OVERWHELMING = 10;

export function clearMajority<T>(a: T, votesForA: number, b: T, votesForB: number): T | 'unclear' | 'mixed' {
  if (votesForA + votesForB === 0) return 'unclear';
  if (votesForA >= OVERWHELMING * votesForB) return a;
  return votesForB >= OVERWHELMING * votesForA ? b : 'mixed';
}
