import * as Plot from '@observablehq/plot';
import { formatTick } from '../text/format';
import { categoryAxis, labelsThatFit } from './axes';
import { type Canvas, type Drawing, plot, shorten, tipStyle } from './drawing';
import { describePoint, type Point, type Points, unplacedRemarks } from './points';

const PANEL = { heading: 26, bars: 54 };
const MARGIN = { side: 10, bottom: 44 };

/** A panel for each series, one above the other. Each has its own scale, so that a small group's shape shows too. */
export function drawHistograms(data: Points, canvas: Canvas, steps: readonly string[]): Drawing {
  const { width, palette } = canvas;
  const points = data.points.filter((point) => point.x !== null);
  const panelHeight = PANEL.heading + PANEL.bars;
  const panels = data.legend
    .map(({ label }) => ({
      label,
      peak: Math.max(0, ...points.filter(({ series }) => series === label).map(({ value }) => value)),
    }))
    .filter(({ peak }) => peak > 0)
    .map((panel, index) => ({ ...panel, base: (index + 1) * panelHeight }));
  const bySeries = new Map(panels.map((panel) => [panel.label, panel]));
  const position = (point: Point) => steps.indexOf(point.xLabel);
  const level = (point: Point, value: number) => {
    const panel = bySeries.get(point.series);
    return panel && panel.base - (value / panel.peak) * PANEL.bars;
  };
  const heading = { y: ({ base }: { base: number }) => base - PANEL.bars - 10 };

  const svg = plot(canvas, {
    height: panels.length * panelHeight + MARGIN.bottom,
    margin: MARGIN.side,
    marginTop: 0,
    marginBottom: MARGIN.bottom,
    x: { domain: [-0.5, steps.length - 0.5] },
    y: { domain: [panels.length * panelHeight, 0], axis: null },
    marks: [
      categoryAxis(steps, labelsThatFit(steps, width), data.x, canvas),
      Plot.text(panels, {
        ...heading,
        frameAnchor: 'left',
        text: ({ label }) => shorten(label, width * 0.55),
        fontWeight: 600,
      }),
      Plot.text(panels, {
        ...heading,
        frameAnchor: 'right',
        text: ({ peak }) => `tallest: ${formatTick(peak, data.measures[0])}`,
        fill: palette.muted,
      }),
      Plot.rect(points, {
        x1: (point) => position(point) - 0.42,
        x2: (point) => position(point) + 0.42,
        y1: (point) => level(point, 0),
        y2: (point) => level(point, point.value),
        fill: 'color',
      }),
      Plot.ruleY(panels, { y: 'base', stroke: palette.missing }),
      Plot.tip(
        points,
        Plot.pointerX({
          x: position,
          y: (point: Point) => level(point, point.value),
          title: describePoint,
          ...tipStyle(canvas),
        }),
      ),
    ],
  });
  return { svg, legend: [], remarks: ['Each panel has its own scale.', ...unplacedRemarks(data)] };
}
