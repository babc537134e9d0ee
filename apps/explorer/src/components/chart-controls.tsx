import { useMemo } from 'preact/hooks';
import type { View } from '../charts/chart';
import { FIRST_BARS, narrowBars, narrowSeries } from '../charts/narrow';
import { VIEW } from '../state/address';
import { changeQuery, route, useViewOption } from '../state/route';
import { useStore } from '../state/store';
import { formatNumber } from '../text/format';
import { yearsIn } from '../text/years';
import { Checkbox, Segments } from './choice';
import { Picker } from './picker';
import { YearSlider } from './year-slider';

const WELL_COVERED = 0.75;
const SCALES = [
  { value: 'linear', label: 'Linear' },
  { value: 'log', label: 'Log' },
];

/** A map shows one year at a time, in classes that hold for all of them. */
function oneYear({ chart, data }: View, wanted: number) {
  const years = chart.kind === 'map' ? yearsIn(data.rows) : [];
  if (years.length < 2) return { data, years };
  // The last years are often reported by few places.
  const counts = years.map(
    (year) => data.rows.filter((row) => row['year'] === year && row[chart.y[0]] !== null).length,
  );
  const latest = years[counts.findLastIndex((count) => count >= Math.max(...counts) * WELL_COVERED)];
  const year = years.includes(wanted) ? wanted : latest;
  return { data: { ...data, rows: data.rows.filter((row) => row['year'] === year), allRows: data.rows }, years, year };
}

/** A view as the reader has set it in the address, and the controls that go above and below its chart. */
export function useChartControls(view: View | undefined) {
  const { query } = useStore(route);
  const [scale, setScale] = useViewOption('scale');
  const [bars, setBars] = useViewOption('bars');
  const [year, setYear] = useViewOption('year');
  const [panels, setPanels] = useViewOption('panels');
  const wanted = query.getAll(`${VIEW}series`);
  const narrowed = useMemo(() => {
    if (!view) return undefined;
    const map = oneYear(view, Number(year));
    const { data: top, categories } = narrowBars(view.chart, map.data, bars === 'all');
    return { ...map, categories, choice: undefined, ...narrowSeries(view.chart, top, wanted) };
  }, [view?.data, JSON.stringify([view?.chart, wanted]), bars, year]);
  if (!view || !narrowed) return {};

  const { data, choice, categories, years } = narrowed;
  const hasScale = view.chart.kind === 'line';
  const log = hasScale && (scale ? scale === 'log' : view.chart.log);
  const ownScales = hasScale && (panels ? panels === 'own' : view.chart.ownScales);
  return {
    shown: { ...view, data, chart: { ...view.chart, log, ownScales, hidden: query.getAll(`${VIEW}hide`) } },
    onHide: (hidden: string[]) => changeQuery({ [`${VIEW}hide`]: hidden }),
    above: (
      <>
        {choice && (
          <Picker
            label={`${choice.column.title}: ${choice.chosen.length} of ${choice.options.length} drawn`}
            options={choice.options}
            values={choice.chosen}
            whenEmpty=""
            atLeast={1}
            onChange={(values) => changeQuery({ [`${VIEW}series`]: values })}
          />
        )}
        {hasScale && view.chart.panels && (
          <Checkbox
            label="One scale for all"
            checked={!ownScales}
            onChange={(same) => setPanels(same ? 'same' : 'own')}
          />
        )}
        {hasScale && <Segments label="Scale" options={SCALES} value={log ? 'log' : 'linear'} onChange={setScale} />}
      </>
    ),
    below: (
      <>
        <YearSlider years={years} year={narrowed.year} onChange={setYear} />
        {categories && (
          <button onClick={() => setBars(bars === 'all' ? undefined : 'all')}>
            {bars === 'all' ? `Draw the first ${FIRST_BARS}` : `Draw all ${formatNumber(categories)}`}
          </button>
        )}
      </>
    ),
  };
}
