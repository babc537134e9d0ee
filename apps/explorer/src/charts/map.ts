import * as Plot from '@observablehq/plot';
import { formatTick, isQuantity, listSome, type Row } from '../text/format';
import type { Atlas, Place } from './atlas';
import { classLimits, classOf } from './classes';
import { type Canvas, type Drawing, plot, tipStyle } from './drawing';
import { describePoint, type Points } from './points';

const MAX_HEIGHT = 500;

export function drawMap(
  { points, measures: [measure] }: Points,
  canvas: Canvas,
  atlas: Atlas,
  allRows?: readonly Row[],
): Drawing {
  const { width, palette } = canvas;
  const byPlace = new Map(points.map((point) => [atlas.placeOf(point), point]));
  // A total such as "World" is on no map, and must not stretch the classes.
  const placed = points.filter((point) => atlas.placeOf(point));
  const values = (allRows ?? placed.map(({ row }) => row))
    .map((row) => row[measure.name])
    .filter((value) => typeof value === 'number');
  const limits = classLimits(values, palette.ramp.length);
  const colorOf = (index: number) =>
    palette.ramp[Math.round((limits.length ? index / limits.length : 0.5) * (palette.ramp.length - 1))];
  const fill = (place: Place) => {
    const point = byPlace.get(place);
    return point ? colorOf(classOf(point.value, limits)) : palette.missing;
  };
  const describe = (place: Place) => {
    const point = byPlace.get(place);
    return point ? describePoint(point) : `${place.properties.name}\nNo data`;
  };

  const svg = plot(canvas, {
    height: Math.min(MAX_HEIGHT, width * atlas.aspect),
    margin: 2,
    projection: { type: atlas.projection, domain: { type: 'FeatureCollection', features: atlas.places } },
    marks: [
      Plot.geo(atlas.places, { fill, stroke: palette.muted, strokeWidth: 0.35 }),
      Plot.tip(atlas.places, Plot.pointer(Plot.centroid({ title: describe, maxRadius: 70, ...tipStyle(canvas) }))),
    ],
  });

  const ends = limits.map((limit) => formatTick(limit, measure));
  const [under, orMore] = isQuantity(measure) ? ['Under', 'or more'] : ['Before', 'or later'];
  const labels = ends.length
    ? [`${under} ${ends[0]}`, ...ends.map((end, i) => (ends[i + 1] ? `${end} to ${ends[i + 1]}` : `${end} ${orMore}`))]
    : [[...new Set([Math.min(...values), Math.max(...values)])].map((end) => formatTick(end, measure)).join(' to ')];
  const absent = points.filter((point) => !atlas.placeOf(point)).map((point) => point.xLabel);
  return {
    svg,
    legend: [
      ...labels.map((label, index) => ({ label, color: colorOf(index) })),
      ...(atlas.places.every((place) => byPlace.has(place)) ? [] : [{ label: 'No data', color: palette.missing }]),
    ],
    remarks: [
      ...(absent.length ? [`In the table but not on the map: ${listSome(absent)}.`] : []),
      ...(points.some((point) => point.partial) ? ['This year may be incomplete.'] : []),
    ],
  };
}
