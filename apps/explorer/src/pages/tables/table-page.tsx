import type { Counts, DatasetInfo, TableInfo } from '@vitalstream/contract';
import { useLayoutEffect } from 'preact/hooks';
import { apiPath } from '../../api/paths';
import { useAnswer } from '../../api/use-answer';
import { useApi } from '../../api/use-api';
import { ApiCall } from '../../components/api-call';
import { Segments, Select } from '../../components/choice';
import { Loading, PageHeading, Prose } from '../../components/page';
import { Problem, TokenForm } from '../../components/problem';
import { type Address, href, VIEW } from '../../state/address';
import { useCatalogue, useLocked } from '../../state/catalogue';
import { navigate, route } from '../../state/route';
import { useStore } from '../../state/store';
import { yearsIn } from '../../text/years';
import { MissingTables } from '../files/missing-tables';
import { SchemaForm } from '../schemas/schema-form';
import { AnswerView } from './answer-view';
import { askedAs } from './asked-as';
import { Builder, Methods } from './builder';
import { Filters } from './filters';
import { ProfileView } from './profile-view';
import { isKind, KINDS, kindsOf, pathOf, type Question, questionOf } from './question';
import { RowExport } from './row-export';

export const MAX_ROWS = 50_000;

/** The table with only the years of the countries that it names, as each has reported its own. */
function useCountryYears({ table, filters }: Question, revision: number): TableInfo {
  const chosen = filters.find(
    ({ field, values, exclude }) => field.name === table.roles.country && values.length > 0 && !exclude,
  );
  const path = chosen && apiPath(['tables', table.name, 'counts'], { by: 'year', [chosen.field.name]: chosen.values });
  const { data, stale } = useApi<Counts>(path, { revision });
  return data && !stale ? { ...table, years: yearsIn(data.rows) } : table;
}

function Ask({ dataset, question }: { dataset: DatasetInfo; question: Question }) {
  const table = useCountryYears(question, dataset.version);
  const path = pathOf(question, { limit: MAX_ROWS });
  // A population may lie in another data set.
  const revision = useCatalogue()
    .datasets.map(({ version }) => version)
    .join();
  const { data, error, stale, asked } = useAnswer<Counts, Question>(question, path, { revision });
  return (
    <div class="ask">
      <div class="question">
        <Builder question={question} />
        <Filters question={{ ...question, table }} revision={dataset.version} />
        <Methods question={question} />
      </div>
      <div class="answer">
        <section class="card result" aria-label="Result" aria-busy={stale}>
          <Problem error={error} />
          {data && <AnswerView dataset={dataset} question={asked} years={table.years} answer={data} stale={stale} />}
          {!data && !error && <Loading />}
        </section>
        <ApiCall path={pathOf(question)} />
        {data && <RowExport question={question} />}
      </div>
    </div>
  );
}

/** The last part of the path. An address without one is a cross-tabulation's or a profile's, if it asks anything. */
function modeOf({ path, query }: Address): string {
  if (path[2]) return path[2];
  return query.get(`${VIEW}mode`) === 'profile' ? 'profile' : [...query].length > 0 ? 'counts' : 'query';
}

export function TablePage({ dataset, table }: { dataset: DatasetInfo; table: TableInfo }) {
  const address = useStore(route);
  const { datasets } = useCatalogue();
  const locked = useLocked();
  const mode = modeOf(address);
  const question = questionOf(table, isKind(mode) ? mode : 'query', address.query);
  // The address is completed at once, as a control would otherwise turn a bare one into a cross-tabulation's.
  useLayoutEffect(() => {
    if (address.path[0] === 'tables' && !address.path[2])
      navigate(href(['tables', table.name, mode], address.query), { replace: true });
  }, [address]);
  const tables = datasets.flatMap(({ title: group, tables }) =>
    tables.map(({ name, title, loaded, own }) => ({
      value: name,
      label: loaded ? title : `${title} (not loaded)`,
      group: own ? 'Your own tables' : group,
    })),
  );
  const modes = [
    ...kindsOf(table).map((kind) => ({ value: kind, label: KINDS[kind].title })),
    { value: 'profile', label: 'Profile' },
    // An export that holds its own population is read by its layout, and has no roles to set.
    ...(table.own && !table.roles.people ? [{ value: 'schema', label: 'Columns and roles' }] : []),
  ];
  const setMode = (next: string) =>
    navigate(isKind(next) ? askedAs(question, next) : href(['tables', table.name, next]));

  function body() {
    if (!table.loaded && mode !== 'schema') return <MissingTables dataset={dataset} tables={[table.name]} />;
    if (locked) return <TokenForm refused={false} />;
    if (mode === 'schema') return <SchemaForm key={table.name} table={table} revision={dataset.version} />;
    if (mode === 'profile') return <ProfileView key={table.name} table={table.name} revision={dataset.version} />;
    return <Ask key={table.name} dataset={dataset} question={question} />;
  }

  return (
    <>
      <PageHeading title="Ask a question">
        {/* The rest of an export's description is a note of every answer. */}
        <Prose text={table.selection?.length ? table.description.split(/(?<="\.) /)[0] : table.description} />
      </PageHeading>
      <div class="filters spread">
        <Select
          label="Table"
          options={tables}
          value={table.name}
          onChange={(name) => navigate(href(['tables', name, 'query']))}
        />
        <Segments label="Kind of question" options={modes} value={mode} onChange={setMode} />
      </div>
      {body()}
    </>
  );
}
