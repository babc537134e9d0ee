import * as Plot from '@observablehq/plot';
import { countOf, humanise, quantityFormat, titleWithUnit } from '../text/format';
import { tickText, valueAxis } from './axes';
import { type Canvas, type Drawing, FONT_SIZE, plot, plotHeight, textWidth, tipStyle } from './drawing';
import type { ChartData } from './chart';
import type { Point, Points } from './points';

const MARGIN = { top: 30, right: 16, bottom: 46 };
const INSET = 10;
const LABEL_SIZE = FONT_SIZE - 1;
const MAX_LABELS = 60;

interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

const overlap = (a: Box, b: Box) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/** Names the points in order, each on the first side where its name covers nothing. The first is always named. */
function placeNames(points: readonly Point[], locate: (point: Point) => [number, number], left: number, right: number) {
  const taken: Box[] = points.map(locate).map(([x, y]) => ({ x, y, halfWidth: 4, halfHeight: 4 }));
  return points.slice(0, MAX_LABELS).flatMap((point, index) => {
    const [x, y] = locate(point);
    const halfWidth = textWidth(point.name ?? '', LABEL_SIZE) / 2 + 1;
    const sides = [
      [halfWidth + 9, 0],
      [-halfWidth - 9, 0],
      [0, -14],
      [0, 14],
    ]
      .map(([dx, dy]) => ({ x: x + dx, y: y + dy, halfWidth, halfHeight: 7 }))
      .filter((side) => side.x - halfWidth > left && side.x + halfWidth < right);
    const box = sides.find((side) => !taken.some((other) => overlap(side, other))) ?? (index ? undefined : sides[0]);
    if (!box) return [];
    taken.push(box);
    return [{ point, ...box }];
  });
}

function extent(values: readonly number[]): [number, number] {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return low < high ? [low, high] : [low - (Math.abs(low) / 2 || 1), high + (Math.abs(high) / 2 || 1)];
}

export function drawScatter(data: Points, canvas: Canvas, { rows, summary }: ChartData): Drawing | undefined {
  const {
    chart,
    x,
    measures: [measure],
  } = data;
  const { width, palette } = canvas;
  const mark = chart.mark && summary?.[chart.mark];
  const isMarked = (point: Point) => Boolean(mark) && point.row[chart.name ?? ''] === mark;
  const points = data.points
    .filter((point) => typeof point.x === 'number')
    .sort((a, b) => Number(isMarked(b)) - Number(isMarked(a)));
  if (!x || points.length === 0) return undefined;

  const height = plotHeight(width) + 40;
  const axis = valueAxis(extent(points.map((point) => point.value)), measure, canvas, chart.log);
  const ticks = Math.max(3, Math.floor(width / 110));
  const scales = {
    x: {
      type: 'linear',
      domain: extent(points.map((point) => Number(point.x))),
      range: [axis.marginLeft + INSET, width - MARGIN.right - INSET],
    },
    y: { ...axis.y, range: [height - MARGIN.bottom - INSET, MARGIN.top + INSET] },
  } satisfies Plot.PlotOptions;
  const [across, up] = [Plot.scale({ x: scales.x }), Plot.scale({ y: scales.y })];
  const names = placeNames(points, (point) => [across.apply(point.x), up.apply(point.value)], axis.marginLeft, width);
  const marked = points.filter(isMarked);
  const formatX = quantityFormat(x, rows);
  const describe = (point: Point) =>
    [point.name, point.series, `${titleWithUnit(x)}: ${formatX(point.x)}`, `${titleWithUnit(measure)}: ${point.detail}`]
      .filter(Boolean)
      .join('\n');

  const svg = plot(canvas, {
    height,
    marginLeft: axis.marginLeft,
    marginTop: MARGIN.top,
    marginRight: MARGIN.right,
    marginBottom: MARGIN.bottom,
    ...scales,
    marks: [
      ...axis.marks,
      Plot.text([titleWithUnit(measure)], {
        frameAnchor: 'top-left',
        dx: -axis.marginLeft,
        dy: -MARGIN.top + 4,
        fill: palette.muted,
      }),
      Plot.gridX({ ticks, stroke: palette.muted, strokeOpacity: 0.18 }),
      Plot.axisX({
        ticks,
        tickSize: 0,
        tickFormat: tickText(x),
        label: titleWithUnit(x),
        labelAnchor: 'center',
        labelArrow: 'none',
        fill: palette.muted,
      }),
      Plot.dot(points, {
        x: 'x',
        y: 'value',
        r: 4.5,
        fill: 'color',
        fillOpacity: 0.75,
        symbol: 'series',
        stroke: palette.background,
        strokeWidth: 0.6,
      }),
      Plot.dot(marked, { x: 'x', y: 'value', r: 6.5, symbol: 'square', rotate: 45, fill: palette.series[1] }),
      Plot.text(names, {
        x: (name) => across.invert?.(name.x),
        y: (name) => up.invert?.(name.y),
        text: ({ point }) => point.name,
        fill: ({ point }) => (isMarked(point) ? palette.series[1] : palette.muted),
        fontSize: LABEL_SIZE,
      }),
      Plot.tip(points, Plot.pointer({ x: 'x', y: 'value', title: describe, ...tipStyle(canvas) })),
    ],
  });
  const undrawn = data.points.length - points.length;
  return {
    svg,
    legend: [
      ...data.legend,
      ...marked.map(({ name }) => ({ label: `${humanise(chart.mark ?? '')}: ${name}`, color: palette.series[1] })),
    ],
    remarks: undrawn > 0 ? [`Not drawn: ${countOf(undrawn, 'row')} without both values.`] : [],
  };
}
