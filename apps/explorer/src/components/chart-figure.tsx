import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { drawChart, type Drawn } from '../charts/draw';
import { PALETTES } from '../charts/palette';
import type { Chart, ChartData } from '../charts/chart';
import { useStore } from '../state/store';
import { theme } from '../state/theme';

interface FigureProps {
  /** Stands for the picture to those who cannot see it. */
  label: string;
  chart: Chart;
  data: ChartData;
  /** With this, the legend's series are buttons that hide and show them. */
  onHide?(hidden: string[]): void;
}

function Legend({
  drawing: { legend, series },
  chart: { hidden = [] },
  onHide,
}: { drawing: Drawn } & Omit<FigureProps, 'label' | 'data'>) {
  const toggles = onHide && series.length > 1 ? series : [];
  const others = legend.filter((entry) => !toggles.some(({ label }) => label === entry.label));
  const shown = toggles.filter(({ label }) => !hidden.includes(label));
  if (toggles.length + others.length === 0) return null;
  return (
    <ul class="legend" aria-label="Legend">
      {toggles.map(({ label, color }) => {
        const isHidden = shown.length > 0 && hidden.includes(label);
        return (
          <li key={label}>
            <button
              aria-pressed={!isHidden}
              title={isHidden ? 'Show this series' : 'Hide this series'}
              disabled={!isHidden && shown.length === 1}
              onClick={() => onHide?.(isHidden ? hidden.filter((other) => other !== label) : [...hidden, label])}
            >
              <i style={{ background: color }} />
              {label}
            </button>
          </li>
        );
      })}
      {others.map(({ label, color }) => (
        <li key={label}>
          <i style={{ background: color }} />
          {label}
        </li>
      ))}
    </ul>
  );
}

export function ChartFigure({ label, chart, data, onHide }: FigureProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [drawn, setDrawn] = useState<{ drawing?: Drawn; message?: string }>({});
  const palette = PALETTES[useStore(theme)];

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    let wanted = true;
    drawChart(chart, data, { width, palette }).then(
      (drawing) =>
        wanted &&
        setDrawn(
          drawing
            ? { drawing }
            : { message: 'There is nothing to draw: every figure is missing, withheld or suppressed.' },
        ),
      (error) => {
        reportError(error);
        if (wanted) setDrawn({ message: 'The chart could not be drawn. The table has its rows.' });
      },
    );
    return () => {
      wanted = false;
    };
  }, [JSON.stringify(chart), data.rows, data.columns, width, palette]);

  const { drawing, message } = drawn;
  useLayoutEffect(() => frame.current?.replaceChildren(drawing?.svg ?? ''), [drawing]);

  return (
    <figure class="chart">
      {drawing && <Legend drawing={drawing} chart={chart} onHide={onHide} />}
      <div ref={frame} role="img" aria-label={label} data-drawn={Boolean(drawing ?? message)} />
      {message && <p class="placeholder">{message}</p>}
      {drawing && drawing.remarks.length > 0 && <figcaption>{drawing.remarks.join(' ')}</figcaption>}
    </figure>
  );
}
