import type { Counts } from '@vitalstream/contract';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { apiPath } from '../../api/paths';
import { useApi } from '../../api/use-api';
import { CauseSearch, ChosenCauses } from '../../components/cause-search';
import { Select, toOptions } from '../../components/choice';
import { Icon } from '../../components/icon';
import { Picker } from '../../components/picker';
import { Problem } from '../../components/problem';
import { RangeFilter } from '../../components/range-filter';
import { VIEW } from '../../state/address';
import { CAUSE_FILTERS, learnLabels } from '../../state/labels';
import { changeQuery } from '../../state/route';
import { type Field, fieldsOf, type Filter, hasRole, keyOf, type Question, requiredOf } from './question';

const MAX_VALUES = 20_000;

interface FilterProps {
  question: Question;
  filter: Filter;
  revision: number;
  startOpen: boolean;
}

const labelOf = ({ field, exclude }: Filter) => (exclude ? `Without ${field.title.toLowerCase()}` : field.title);

/** Chooses among a column's values: those of its closed set, or else those that are stored. */
function ValuePicker({
  question: { table },
  filter,
  revision,
  startOpen,
  onChange,
}: FilterProps & { onChange(values: string[]): void }) {
  const { name, label, values: closed } = filter.field;
  const isListed = closed !== undefined && name !== table.roles.country;
  const by = [...new Set([name, ...requiredOf(table)])];
  const path = apiPath(['tables', table.name, 'counts'], { by, limit: MAX_VALUES });
  const { data, error } = useApi<Counts>(isListed ? undefined : path, { revision });
  const options = useMemo(() => {
    const stored = new Map(data?.rows.map((row) => [row[name], label && row[label] ? String(row[label]) : null]));
    return toOptions(isListed ? closed : [...stored].map(([value, label]) => ({ value, label })));
  }, [data, closed]);
  useEffect(() => learnLabels(table.name, name, options), [data]);
  const isReady = isListed || data !== undefined;
  return (
    <>
      <Picker
        // It opens once its values are there, so that the focus has somewhere to go.
        key={isReady}
        label={labelOf(filter)}
        options={options}
        values={filter.values}
        whenEmpty={filter.exclude ? 'None' : 'All'}
        startOpen={startOpen && isReady}
        onChange={onChange}
      />
      <Problem error={error} />
    </>
  );
}

function FilterControl({ isStanding, ...props }: FilterProps & { isStanding: boolean }) {
  const { question, filter } = props;
  const { field, values, exclude } = filter;
  const key = keyOf(question.kind, field.name, exclude);
  const change = (next: string[]) => {
    const kept = next.filter(Boolean);
    changeQuery({ [key]: kept.length > 0 || isStanding ? kept : '', [`${VIEW}page`]: undefined });
  };
  const control =
    field.values || field.takes === 'values' || field.takes === 'causes' ? (
      <ValuePicker {...props} onChange={change} />
    ) : (
      <RangeFilter
        label={labelOf(filter)}
        values={values}
        years={field.name === 'year' ? question.table.years : undefined}
        placeholder={field.takes === 'dates' ? 'YYYY-MM-DD' : undefined}
        onChange={change}
      />
    );
  if (isStanding) return control;
  return (
    <div class="removable">
      {control}
      <button
        class="quiet"
        aria-label={`Remove the filter on ${field.title}`}
        onClick={() => changeQuery({ [key]: undefined })}
      >
        <Icon name="close" />
      </button>
    </div>
  );
}

/** The filters that most questions use are always on show. */
function standingFields({ table, kind }: Question): Field[] {
  const roles = [
    'sex',
    ...(kind === 'life-table' ? [] : ['age']),
    ...(kind === 'excess' || (table.years?.length ?? 0) < 2 ? [] : ['year']),
  ];
  const names = [...requiredOf(table), ...roles.filter((role) => hasRole(table, role))];
  return names.flatMap((name) => fieldsOf(table).find((field) => field.name === name) ?? []);
}

/** For whom: the cause, the usual filters, and any other column's. */
export function Filters({ question, revision }: { question: Question; revision: number }) {
  const { table, kind, filters } = question;
  const [added, setAdded] = useState<string>();
  const fields = fieldsOf(table);
  const standing = standingFields(question);
  const isSearched = hasRole(table, 'cause') || hasRole(table, 'any_cause');
  const isChip = ({ name }: Field) => isSearched && CAUSE_FILTERS.includes(name);
  const isStanding = ({ field, exclude }: Filter) => !exclude && standing.some(({ name }) => name === field.name);
  const shown = [
    ...standing.map(
      (field) =>
        filters.find((filter) => isStanding(filter) && filter.field.name === field.name) ?? {
          field,
          values: [],
          exclude: false,
        },
    ),
    ...filters.filter((filter) => !isStanding(filter) && !isChip(filter.field)),
  ];
  const addable = [false, true].flatMap((exclude) =>
    fields
      .filter(
        (field) =>
          !isChip(field) && !shown.some((filter) => filter.field.name === field.name && filter.exclude === exclude),
      )
      .map(({ name, title }) => ({
        value: keyOf(kind, name, exclude),
        label: exclude ? `Without ${title.toLowerCase()}` : title,
        group: exclude ? 'Leave out' : 'Keep only',
      })),
  );
  const causeKeys = filters
    .filter(({ field }) => isChip(field))
    .map(({ field, exclude }) => keyOf(kind, field.name, exclude));
  const add = (key: string) => {
    setAdded(key);
    changeQuery({ [key]: '' });
  };

  return (
    <div class="filters" role="group" aria-label="Filters">
      {isSearched && kind !== 'life-table' && <CauseSearch filters={fields.map(({ name }) => name)} />}
      <ChosenCauses keys={causeKeys} canExclude />
      {shown.map((filter) => {
        const key = keyOf(kind, filter.field.name, filter.exclude);
        return (
          <FilterControl
            key={key}
            question={question}
            filter={filter}
            revision={revision}
            startOpen={key === added}
            isStanding={isStanding(filter)}
          />
        );
      })}
      <Select
        label="More filters"
        options={[{ value: '', label: 'Add a filter…' }, ...addable]}
        value=""
        onChange={add}
      />
    </div>
  );
}
