import * as Plot from '@observablehq/plot';
import { titleWithUnit } from '../text/format';
import { type Canvas, type Drawing, FONT_SIZE, plot } from './drawing';
import { hasInterval, type Points } from './points';

const CELL = { width: 145, height: 104 };

/** A few numbers, written large. They are drawn so that they download as any chart does. */
export function drawFigures({ points }: Points, canvas: Canvas): Drawing {
  const across = Math.max(1, Math.min(points.length, Math.floor(canvas.width / CELL.width)));
  const down = Math.ceil(points.length / across);
  const cell = {
    x: (_: unknown, index: number) => index % across,
    y: (_: unknown, index: number) => Math.floor(index / across),
    textAnchor: 'start',
    lineAnchor: 'top',
  } as const;
  const svg = plot(canvas, {
    height: down * CELL.height,
    margin: 0,
    x: { domain: [0, across], axis: null },
    y: { domain: [down, 0], axis: null },
    marks: [
      Plot.text(points, {
        ...cell,
        text: 'valueText',
        dy: 16,
        fontSize: 34,
        fontWeight: 650,
        fill: canvas.palette.series[0],
      }),
      Plot.text(points, {
        ...cell,
        text: (point) => (point.measure.unit === '%' ? point.measure.title : titleWithUnit(point.measure)),
        dy: 58,
        lineHeight: 1.25,
        lineWidth: canvas.width / across / FONT_SIZE - 2,
      }),
    ],
  });
  const remarks = points
    .filter(hasInterval)
    .map(({ measure, detail }) => `${measure.title}, with its 95% confidence interval: ${detail}.`);
  return { svg, legend: [], remarks };
}
