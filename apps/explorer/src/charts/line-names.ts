import * as Plot from '@observablehq/plot';
import { type Canvas, shorten, widest } from './drawing';
import type { Point } from './points';

const LABEL_HEIGHT = 15;
const MAX_NAME_SHARE = 0.3;
/** On a phone, long names would take the lines' room, and the legend has them. */
const MIN_WIDTH_FOR_CUT_NAMES = 600;

/** Moves labels apart, as little as it can, and keeps them under a limit. The positions are ascending. */
function spread(positions: readonly number[], gap: number, limit: number): number[] {
  const placed = [...positions];
  for (let i = 1; i < placed.length; i++) placed[i] = Math.max(placed[i], placed[i - 1] + gap);
  for (let i = placed.length - 1; i >= 0; i--) placed[i] = Math.min(placed[i], (placed[i + 1] ?? limit + gap) - gap);
  return placed;
}

/** Each series' name to the right of `x`, level with its last point, and the margin that they need. */
export function lineNames(points: readonly Point[], x: number, scale: Plot.Scale, { width }: Canvas) {
  const [bottom, top] = [...(scale.range ?? [])] as number[];
  const levelOf = (point: Point): number => scale.apply(point.fitted ?? point.value);
  const ends = [...new Map(points.map((point) => [point.series, point])).values()];
  ends.sort((a, b) => levelOf(a) - levelOf(b));
  const [wanted, most] = [widest(ends.map((end) => end.series)), width * MAX_NAME_SHARE];
  const fit = ends.length * LABEL_HEIGHT < bottom - top && (wanted <= most || width >= MIN_WIDTH_FOR_CUT_NAMES);
  if (ends.length === 0 || !fit) return { margin: 20, marks: [], areWhole: false };

  const levels = spread(ends.map(levelOf), LABEL_HEIGHT, bottom);
  const at = { x, y: (_: Point, index: number) => scale.invert?.(levels[index]) };
  return {
    margin: Math.min(wanted, most) + 27,
    marks: [
      Plot.dot(ends, { ...at, fill: 'color', symbol: 'series', r: 3.8, dx: 16 }),
      Plot.text(ends, { ...at, text: (end) => shorten(end.series, most), textAnchor: 'start', dx: 25 }),
    ],
    areWhole: wanted <= most,
  };
}
