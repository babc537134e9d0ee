import * as Plot from '@observablehq/plot';
import type { Palette } from './palette';

export const FONT_FAMILY = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";
export const FONT_SIZE = 12.5;

export interface Canvas {
  width: number;
  palette: Palette;
  /** Whether it is one of several small panels. */
  isPanel?: boolean;
}

export interface LegendEntry {
  label: string;
  color: string;
}

export interface Drawing {
  svg: SVGElement | HTMLElement;
  legend: LegendEntry[];
  /** What the picture leaves out or needs explained. */
  remarks: string[];
}

let ruler: CanvasRenderingContext2D | null;

export function textWidth(text: string, size = FONT_SIZE, weight = 400): number {
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return text.length * size * 0.6;
  ruler.font = `${weight} ${size}px ${FONT_FAMILY}`;
  return ruler.measureText(text).width;
}

export const widest = (texts: readonly string[]): number =>
  texts.reduce((width, text) => Math.max(width, textWidth(text)), 0);

export function shorten(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const characters = [...text].slice(0, Math.ceil(width / 3));
  while (characters.length > 1 && textWidth(`${characters.join('')}…`) > width) characters.pop();
  return `${characters.join('').trimEnd()}…`;
}

export const plotHeight = (width: number): number => Math.round(Math.max(300, Math.min(460, width * 0.55)));

export const tipStyle = ({ palette, width }: Canvas): Plot.TipOptions => ({
  // A tip is drawn anew as the pointer moves, with a label that ARIA forbids.
  ariaHidden: 'true',
  fill: palette.background,
  stroke: palette.missing,
  fontSize: FONT_SIZE,
  lineHeight: 1.3,
  lineWidth: Math.min(28, width / 2 / FONT_SIZE),
});

export function plot({ width, palette }: Canvas, options: Plot.PlotOptions): Drawing['svg'] {
  const svg = Plot.plot({
    width,
    style: { fontFamily: FONT_FAMILY, fontSize: `${FONT_SIZE}px`, color: palette.ink, overflow: 'visible' },
    color: { type: 'identity' },
    ...options,
  });
  // Plot labels its groups, which ARIA forbids without a role. The chart is named as a whole, and the table has its data.
  for (const group of svg.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
  return svg;
}

export function svgElement(tag: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  return node;
}
