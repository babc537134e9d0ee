import { listSome } from '../text/format';
import { loadAtlas } from './atlas';
import { drawBars } from './bar';
import type { Chart, ChartData } from './chart';
import { drawColumns } from './column';
import type { Canvas, Drawing, LegendEntry } from './drawing';
import { drawFigures } from './figures';
import { drawLines } from './line';
import { drawMap } from './map';
import { drawPanels } from './panels';
import { type Points, toPoints } from './points';
import { drawScatter } from './scatter';

export interface Drawn extends Drawing {
  /** Every series, the hidden ones too. */
  series: LegendEntry[];
}

const DRAWERS = { bar: drawBars, column: drawColumns, line: drawLines, figures: drawFigures };

/** Leaves out the hidden series, unless that leaves nothing, and what a logarithmic scale has no place for. */
function visible(data: Points): Points {
  const { chart, legend, remarks } = data;
  const named = legend.map(({ label }) => label).filter((label) => chart.hidden?.includes(label));
  const hidden = named.length < legend.length ? named : [];
  const shown = data.points.filter((point) => !hidden.includes(point.series));
  const points = chart.log ? shown.filter((point) => point.value > 0) : shown;
  return {
    ...data,
    points,
    scaled: points,
    legend: legend.filter(({ label }) => !hidden.includes(label)),
    remarks: [
      ...remarks,
      ...(hidden.length > 0 ? [`Not shown: ${listSome(hidden)}.`] : []),
      ...(chart.log ? ['The scale is logarithmic.'] : []),
      ...(points.length < shown.length ? ['It has no place for values of zero or less.'] : []),
    ],
  };
}

async function draw(points: Points, data: ChartData, canvas: Canvas): Promise<Drawing | undefined> {
  const { kind, map, panels } = points.chart;
  if (kind === 'map') return drawMap(points, canvas, await loadAtlas(map), data.allRows);
  if (kind === 'scatter') return drawScatter(points, canvas, data);
  return panels ? drawPanels(points, canvas, DRAWERS[kind]) : DRAWERS[kind](points, canvas);
}

/** Draws an answer as its chart says. There is no drawing when no row has a value. */
export async function drawChart(chart: Chart, data: ChartData, canvas: Canvas): Promise<Drawn | undefined> {
  const all = toPoints(chart, data, canvas.palette);
  const points = visible(all);
  const drawing = points.points.length > 0 ? await draw(points, data, canvas) : undefined;
  if (!drawing) return undefined;
  return { ...drawing, series: all.legend, remarks: [...(data.remarks ?? []), ...drawing.remarks, ...points.remarks] };
}
