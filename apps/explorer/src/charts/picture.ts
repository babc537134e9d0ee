import { drawChart } from './draw';
import { FONT_FAMILY, FONT_SIZE, svgElement, textWidth } from './drawing';
import { PALETTES } from './palette';
import type { Chart, ChartData } from './chart';

const WIDTH = 960;
const PADDING = 28;
const INNER_WIDTH = WIDTH - 2 * PADDING;
const CAUTION_COLOR = '#7a4a00';
const PNG_SCALE = 2;
const MAX_CANVAS_SIDE = 16_000;

/** The words that travel with a downloaded chart. */
export interface Captions {
  title: string;
  subtitle: string;
  cautions: readonly string[];
  /** Who published the data. */
  credit: string;
  notes: readonly string[];
}

function wrap(text: string, size: number, weight: number): string[] {
  const lines: string[] = [];
  for (const word of text.replaceAll('`', '').split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size, weight) <= INNER_WIDTH) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A chart that stands alone, with its title, cautions, legend, notes and sources. It is light and of one width on any screen. */
export async function svgPicture(chart: Chart, data: ChartData, captions: Captions): Promise<Blob> {
  const palette = PALETTES.light;
  const drawing = await drawChart(chart, data, { width: INNER_WIDTH, palette });
  if (!drawing) throw new Error('There is nothing to draw.');
  const picture = svgElement('svg', {
    width: WIDTH,
    'font-family': FONT_FAMILY,
    'font-size': FONT_SIZE,
    fill: palette.ink,
    color: palette.ink,
  });
  picture.append(
    svgElement('title', {}, captions.title),
    svgElement('rect', { width: '100%', height: '100%', fill: palette.background }),
  );
  let y = PADDING;

  const write = (text: string, size: number, fill: string, weight = 400) => {
    for (const line of wrap(text, size, weight)) {
      picture.append(
        svgElement('text', { x: PADDING, y: y + size, 'font-size': size, 'font-weight': weight, fill }, line),
      );
      y += size * 1.45;
    }
  };

  write(captions.title, 22, palette.ink, 650);
  write(captions.subtitle, 14, palette.muted);
  y += 4;
  for (const caution of captions.cautions) write(`Caution: ${caution}`, FONT_SIZE, CAUTION_COLOR);
  y += 12;

  let x = 0;
  for (const { label, color } of drawing.legend) {
    const width = textWidth(label) + 34;
    if (x > 0 && x + width > INNER_WIDTH) [x, y] = [0, y + 20];
    picture.append(
      svgElement('rect', { x: PADDING + x, y, width: 12, height: 12, rx: 2, fill: color }),
      svgElement('text', { x: PADDING + x + 17, y: y + 10.5 }, label),
    );
    x += width;
  }
  if (drawing.legend.length > 0) y += 26;

  picture.appendChild(svgElement('g', { transform: `translate(${PADDING} ${y})` })).append(drawing.svg);
  y += Number(drawing.svg.getAttribute('height')) + 14;
  write(`Source: ${captions.credit}. Made with Vitalstream.`, FONT_SIZE, palette.ink, 600);
  for (const note of [drawing.remarks.join(' '), ...captions.notes]) write(note, 11.5, palette.muted);

  const height = Math.ceil(y + PADDING / 2);
  picture.setAttribute('height', String(height));
  picture.setAttribute('viewBox', `0 0 ${WIDTH} ${height}`);
  // XML has no way to write most control characters, and a file's text may hold them.
  const xml = new XMLSerializer().serializeToString(picture).replaceAll(/[\p{Cc}\uFFFE\uFFFF]/gu, ' ');
  return new Blob([xml], { type: 'image/svg+xml' });
}

export async function toPng(svg: Blob): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(PNG_SCALE, MAX_CANVAS_SIDE / image.height);
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}
