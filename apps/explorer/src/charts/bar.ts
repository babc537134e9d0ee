import * as Plot from '@observablehq/plot';
import { barOpacity, extentWithZero, intervalRemarks, paleRemarks, WHISKERS_REMARK } from './axes';
import { distinct } from './chart';
import { type Canvas, type Drawing, plot, shorten, textWidth, tipStyle, widest } from './drawing';
import { describePoint, hasInterval, type Point, type Points } from './points';

const BAR = 18;
const GAP_IN_GROUP = 2;
const GAP = 8;
const LABEL_LINE = 19;
const PANEL_GAP = 10;
const MIN_PANEL = 130;
const ROOM_FOR_INTERVALS = 600;

/** Stacks the categories from the top down. A category has one bar for each of its rows. */
function layOut(points: readonly Point[], labelHeight: number) {
  const groups = new Map<string, Point[]>();
  for (const point of points) groups.set(point.category, [...(groups.get(point.category) ?? []), point]);
  const tops = new Map<Point['row'], number>();
  let height = 0;
  const categories = [...groups].map(([label, members]) => {
    const top = height;
    height += labelHeight;
    for (const row of distinct(members.map((point) => point.row))) {
      tops.set(row, height);
      height += BAR + GAP_IN_GROUP;
    }
    const middle = (top + height - GAP_IN_GROUP) / 2;
    height += GAP - GAP_IN_GROUP;
    return { label, y: labelHeight ? top + labelHeight / 2 : middle };
  });
  return { categories, height, topOf: (point: Point) => tops.get(point.row) ?? 0 };
}

/** Horizontal bars with their values written out. Several measures get a panel each, on one scale. */
export function drawBars({ points, scaled, measures, legend }: Points, canvas: Canvas): Drawing {
  const { width, palette } = canvas;
  const panelled = measures.length > 1;
  const longest = widest(scaled.map((point) => point.category));
  const labelsAbove = longest > width * 0.42 || (panelled && (width - longest) / measures.length < MIN_PANEL);
  const left = labelsAbove ? 0 : longest + 12;
  const { categories, height, topOf } = layOut(points, labelsAbove ? LABEL_LINE : 0);

  // Series are named beside their bars where there is room, so that colour is not the only cue.
  const named = !panelled && legend.length > 1 && widest(legend.map(({ label }) => label)) < (width - left) * 0.35;
  const whiskered = points.some(hasInterval);
  const figure = (point: Point) => (width > ROOM_FOR_INTERVALS ? point.detail : point.valueText);
  const caption = (point: Point) => (named ? `${figure(point)} · ${point.series}` : figure(point));
  const panelWidth = (width - left) / measures.length;
  const room = Math.max(8, panelWidth - widest(scaled.map(caption)) - PANEL_GAP);
  const [low, high] = extentWithZero(scaled);
  const panelStart = (index: number) => left + index * panelWidth;
  const at = (point: Point, value: number) =>
    panelStart(measures.indexOf(point.measure)) + ((value - low) / (high - low)) * room;
  const middle = (point: Point) => topOf(point) + BAR / 2;
  const headed = panelled && measures.every(({ title }) => textWidth(title, undefined, 600) < panelWidth - 4);
  const top = headed ? -24 : 0;

  const svg = plot(canvas, {
    height: height - top,
    margin: 0,
    x: { domain: [0, width], axis: null },
    y: { domain: [height, top], axis: null },
    marks: [
      headed
        ? Plot.text(measures, {
            x: (_, index) => panelStart(index),
            y: -14,
            text: 'title',
            textAnchor: 'start',
            fontWeight: 600,
          })
        : null,
      Plot.text(categories, {
        x: labelsAbove ? 0 : left - 8,
        y: 'y',
        text: ({ label }) => shorten(label, width),
        textAnchor: labelsAbove ? 'start' : 'end',
      }),
      Plot.rect(points, {
        x1: (point) => at(point, 0),
        x2: (point) => at(point, point.value),
        y1: topOf,
        y2: (point) => topOf(point) + BAR,
        fill: (point: Point) => (point.x === null && legend.length === 0 ? palette.missing : point.color),
        fillOpacity: barOpacity(points),
      }),
      Plot.ruleY(points.filter(hasInterval), {
        y: middle,
        x1: (point) => at(point, point.lower),
        x2: (point) => at(point, point.upper),
        marker: 'tick',
        strokeWidth: 1.3,
      }),
      Plot.text(points, {
        // At a whisker's end, a value would read as the interval's limit.
        x: (point) => at(point, whiskered ? high : Math.max(0, point.value)),
        y: middle,
        text: caption,
        dx: 5,
        textAnchor: 'start',
        fill: palette.muted,
      }),
      Plot.tip(
        points,
        Plot.pointerY({
          x: (point: Point) => at(point, point.value),
          y: middle,
          title: describePoint,
          ...tipStyle(canvas),
        }),
      ),
    ],
  });
  const remarks = [...intervalRemarks(points, WHISKERS_REMARK), ...paleRemarks(points)];
  return { svg, legend: headed ? [] : legend, remarks };
}
