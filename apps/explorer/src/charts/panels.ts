import { distinct } from './chart';
import { type Canvas, type Drawing, FONT_FAMILY, FONT_SIZE, shorten, svgElement } from './drawing';
import type { Points } from './points';

const MAX_PANELS = 24;
const MIN_WIDTH = { line: 230, other: 380 };
const HEADING = 24;
const GAP = 16;

/** Small multiples: the same chart for each group, on the same scales. */
export function drawPanels(data: Points, canvas: Canvas, draw: (data: Points, canvas: Canvas) => Drawing): Drawing {
  const all = distinct(data.points.map((point) => point.panel));
  const titles = all.slice(0, MAX_PANELS);
  const least = MIN_WIDTH[data.chart.kind === 'line' ? 'line' : 'other'];
  const across = Math.max(1, Math.min(titles.length === 4 ? 2 : titles.length, Math.floor(canvas.width / least)));
  const width = (canvas.width - (across - 1) * GAP) / across;
  const scaled = data.points.filter((point) => titles.includes(point.panel));
  const drawings = titles.map((title) => {
    const points = scaled.filter((point) => point.panel === title);
    return draw({ ...data, points, scaled }, { ...canvas, width, isPanel: true });
  });
  const height = HEADING + Math.max(...drawings.map(({ svg }) => Number(svg.getAttribute('height')))) + GAP;

  const svg = svgElement('svg', {
    width: canvas.width,
    height: Math.ceil(titles.length / across) * height,
    'font-family': FONT_FAMILY,
    'font-size': FONT_SIZE,
    fill: canvas.palette.ink,
    overflow: 'visible',
  });
  drawings.forEach((drawing, index) => {
    const [x, y] = [(index % across) * (width + GAP), Math.floor(index / across) * height + HEADING];
    // An inner svg hears the pointer only over what it paints.
    drawing.svg.prepend(svgElement('rect', { width: '100%', height: '100%', fill: 'transparent' }));
    svg
      .appendChild(svgElement('g', { transform: `translate(${x} ${y})` }))
      .append(svgElement('text', { y: -8, 'font-weight': 650 }, shorten(titles[index], width * 0.92)), drawing.svg);
  });
  return {
    svg,
    legend: data.legend,
    remarks: [
      all.length > MAX_PANELS ? `These are the first ${MAX_PANELS} of ${all.length} panels.` : '',
      data.chart.ownScales ? 'Each panel has its own scale.' : 'All panels have the same scale.',
      ...distinct(drawings.flatMap(({ remarks }) => remarks)),
    ].filter(Boolean),
  };
}
