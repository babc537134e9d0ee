import type { TableInfo } from '@vitalstream/contract';
import { type Option, Select, TextField } from '../../components/choice';
import { VIEW } from '../../state/address';
import { usePopulations } from '../../state/catalogue';
import { changeQuery } from '../../state/route';
import { measureOptions, needsPopulation } from './measures';
import { fieldsOf, KINDS, measureOf, type Question, settledOptions } from './question';

const MAX_COLUMNS = 5;

const optionsFrom = (labels: [value: string, label: string][]): Option[] =>
  labels.map(([value, label]) => ({ value, label }));

const STANDARDS = optionsFrom([
  ['', 'US, 2000'],
  ['us1940', 'US, 1940'],
  ['who2000', 'World (WHO), 2000'],
  ['europe2013', 'Europe, 2013'],
]);
const METHODS = optionsFrom([
  ['', 'Exact'],
  ['wonder', 'As CDC WONDER'],
]);
const AGE_BANDS = optionsFrom([
  ['', 'As in the files'],
  ['5', '5 years'],
  ['10', '10 years'],
  ['0,15,25,45,65', '0, 15, 25, 45, 65+'],
  ['0,18,65', '0, 18, 65+'],
]);
const JOINPOINTS = optionsFrom([
  ['', 'As many as fit'],
  ['0', 'One'],
  ['1', 'Two'],
  ['2', 'Three'],
  ['3', 'Four'],
]);
const PER = optionsFrom([
  ['', 'Period'],
  ['year', 'Year'],
  ['total', 'All together'],
]);

/** These choices of view belong to one grouping. */
const FRESH_VIEW = Object.fromEntries(['sort', 'page', 'hide', 'series'].map((name) => [VIEW + name, undefined]));

function Grouping({ question: { table, kind, by } }: { question: Question }) {
  const never: string[] = KINDS[kind].never;
  const fields = fieldsOf(table).filter(({ name }) => !never.includes(name));
  const group = (index: number, column: string) => {
    const next = [...by.slice(0, index), column, ...by.slice(index + 1)].filter(Boolean);
    changeQuery({
      by: next.length > 0 ? next : '',
      ...(!next.includes('age') && { age_bands: undefined }),
      ...FRESH_VIEW,
    });
  };
  return [...by, '']
    .slice(0, MAX_COLUMNS)
    .map((column, index) => (
      <Select
        key={index}
        label={index ? 'and by' : 'By'}
        options={[
          ...(column && by.length === 1 && kind === 'counts' ? [] : [{ value: '', label: column ? 'Remove' : 'Add…' }]),
          ...fields
            .filter(({ name }) => name === column || !by.includes(name))
            .map(({ name, title }) => ({ value: name, label: title })),
        ]}
        value={column}
        onChange={(next) => group(index, next)}
      />
    ));
}

function usePopulationOptions({ roles }: TableInfo): Option[] {
  const usual = (roles.people ?? roles.population?.length) ? 'The usual one' : 'None';
  return [{ value: '', label: usual }, ...usePopulations()];
}

/** Controls that each set one option of the address. */
function controlsOf(question: Question) {
  const settled = settledOptions(question);
  const set = (name: string) => (value: string) => changeQuery({ [name]: value || undefined });
  return {
    select: (name: string, label: string, options: Option[], onChange = set(name)) => (
      <Select key={name} label={label} options={options} value={settled[name] ?? ''} onChange={onChange} />
    ),
    text: (name: string, label: string, placeholder: string) => (
      <TextField key={name} label={label} placeholder={placeholder} value={settled[name] ?? ''} onChange={set(name)} />
    ),
  };
}

/** What to measure, and by what. */
export function Builder({ question }: { question: Question }) {
  const { kind, by } = question;
  const { select, text } = controlsOf(question);
  const option = kind === 'trend' ? 'of' : 'measures';
  // An option of rates is refused beside a measure that has no use for it.
  const setMeasure = (value: string) =>
    changeQuery({
      [option]: value,
      ...(kind === 'trend' && { se: undefined }),
      ...(value !== 'adjusted_rate' && { standard: undefined }),
      ...(!needsPopulation(value) && { method: undefined, population: undefined }),
    });

  return (
    <div class="filters" role="group" aria-label="Grouping">
      {(kind === 'query' || kind === 'trend') && (
        <div class="wide">{select(option, 'Measure', measureOptions(question), setMeasure)}</div>
      )}
      {kind === 'excess' && [
        text('from', 'From', '2020-03'),
        text('to', 'To', 'The last'),
        text('baseline', 'Baseline years', '2015..2019'),
        select('per', 'For each', PER),
      ]}
      <Grouping question={question} />
      {by.includes('age') && select('age_bands', 'Age groups', AGE_BANDS, (bands) => changeQuery({ age_bands: bands }))}
    </div>
  );
}

/** How the figures are worked out. */
export function Methods({ question }: { question: Question }) {
  const { table, kind } = question;
  const { select } = controlsOf(question);
  const measure = measureOf(question);
  const populations = usePopulationOptions(table);
  const numbers = table.columns
    .filter(({ takes }) => takes === 'numbers')
    .map(({ name, title }) => ({ value: name, label: title }));
  const isOfColumn = kind === 'trend' && numbers.some(({ value }) => value === measure);
  return (
    <div class="filters" role="group" aria-label="Methods">
      {(needsPopulation(measure) || kind === 'life-table') && (
        <div class="wide">{select('population', 'Population', populations)}</div>
      )}
      {measure === 'adjusted_rate' && select('standard', 'Adjusted to', STANDARDS)}
      {/^(adjusted_)?rate$/.test(measure) && select('method', 'Method', METHODS)}
      {isOfColumn && select('se', 'Standard errors', [{ value: '', label: 'None' }, ...numbers])}
      {kind === 'trend' && select('joinpoints', 'Segments', JOINPOINTS)}
    </div>
  );
}
