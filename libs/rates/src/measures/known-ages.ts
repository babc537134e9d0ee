import type { Cautions } from '../cautions';
import type { Group } from '../groups';

/** The share of the deaths that a figure may miss in silence. */
export const NEGLIGIBLE = 0.01;

/** Whether a measure that leaves out the deaths of unknown age still has some to go on. */
export function hasKnownAges({ count, unknownAge, years }: Group, cautions: Cautions): boolean {
  if (count === null) return false;
  if (count > 0 ? unknownAge >= count : years.every(({ deaths }) => deaths.length === 0)) {
    cautions.add('Figures that need the age at death are withheld where no death has a known age.');
    return false;
  }
  if (unknownAge > NEGLIGIBLE * count) {
    cautions.add(
      'Over 1% of the deaths in a group are of unknown age. Only the crude rate includes them, ' +
        'so figures that need the age understate mortality.',
    );
  }
  return true;
}
