import type { AnalysisInfo, ParameterInfo } from '@vitalstream/contract';
import { useState } from 'preact/hooks';
import { CauseSearch, ChosenCauses } from '../../components/cause-search';
import { Checkbox, Select, TextField, toOptions } from '../../components/choice';
import { Picker } from '../../components/picker';
import { RangeFilter } from '../../components/range-filter';
import { href, VIEW } from '../../state/address';
import { CAUSE_FILTERS } from '../../state/labels';
import { changeQuery, navigate, route } from '../../state/route';
import { useStore } from '../../state/store';
import { capitalise } from '../../text/format';
import type { Selection } from './selection';

const EVERY_ROW = 1_000_000;
const FIRST_FILTERS = 3;
const LIMITS = [5, 10, 20, 50, 100];

function ParameterControl({ parameter, values }: { parameter: ParameterInfo; values: string[] }) {
  const { name, title, multiple, atLeast } = parameter;
  const options = toOptions(parameter.values ?? []);
  const whenEmpty = capitalise(parameter.whenAbsent ?? 'all');
  const change = (next: string[]) => changeQuery({ [name]: next.filter(Boolean), [`${VIEW}page`]: undefined });

  if (name === 'age' && !parameter.values) return <RangeFilter label={title} values={values} onChange={change} />;
  if (!parameter.values) {
    return (
      <TextField
        label={title}
        value={values.join(',')}
        placeholder={whenEmpty}
        onChange={(text) => change(text.split(','))}
      />
    );
  }
  if (multiple) {
    return (
      <Picker
        label={title}
        options={options}
        values={values}
        whenEmpty={whenEmpty}
        atLeast={atLeast}
        onChange={change}
      />
    );
  }
  const optional = atLeast === 0 && !parameter.default;
  return (
    <Select
      label={title}
      options={optional ? [{ value: '', label: whenEmpty }, ...options] : options}
      value={values[0] ?? ''}
      onChange={(value) => change([value])}
    />
  );
}

interface FiltersProps {
  analysis: AnalysisInfo;
  parameters: readonly ParameterInfo[];
  selection: Selection;
  /** Whether a file is streaming in, so that there is something to count live. */
  streaming: boolean;
}

export function Filters({ analysis, parameters, selection, streaming }: FiltersProps) {
  const { path, query } = useStore(route);
  const live = query.get('live') === 'true';
  const limits = analysis.limit ? [...new Set([...LIMITS, analysis.limit])].sort((a, b) => a - b) : [];
  const [showsAll, setShowsAll] = useState(false);
  const causes = parameters.map(({ name }) => name).filter((name) => CAUSE_FILTERS.includes(name));
  const plain = parameters.filter(({ name }) => !causes.includes(name));
  const shown = plain.filter(
    ({ name, whenAbsent }, index) =>
      showsAll || index < FIRST_FILTERS || whenAbsent !== 'all' || selection[name].length > 0,
  );
  return (
    <>
      <div class="filters" role="group" aria-label="Filters">
        {causes.length > 0 && <CauseSearch filters={causes} />}
        {shown.map((parameter) => (
          <ParameterControl key={parameter.name} parameter={parameter} values={selection[parameter.name]} />
        ))}
        {(analysis.limit || query.has('limit')) && (
          <Select
            label="Show"
            options={[
              ...limits.map((limit) => ({ value: String(limit), label: `Top ${limit}` })),
              { value: String(EVERY_ROW), label: 'All' },
            ]}
            value={query.get('limit') ?? String(analysis.limit)}
            onChange={(limit) => changeQuery({ limit })}
          />
        )}
        {(streaming || live) && (
          <Checkbox
            label="Count files that are still loading"
            checked={live}
            onChange={(on) => changeQuery({ live: on ? 'true' : undefined })}
          />
        )}
        {shown.length < plain.length && <button onClick={() => setShowsAll(true)}>More filters</button>}
        {[...query.keys()].some((key) => !key.startsWith(VIEW)) && (
          <button class="quiet" onClick={() => navigate(href(path))}>
            Reset
          </button>
        )}
      </div>
      {causes.length > 0 && <ChosenCauses keys={causes} />}
    </>
  );
}
