import type { Value } from '@vitalstream/columns';
import type { AnalysisInfo, DatasetInfo, ParameterInfo, TableInfo } from '@vitalstream/contract';
import { type Analysis, type Column, type Parameter, ROLE_COLUMNS, type Table } from '@vitalstream/declarations';
import { columnsFor, type Field, fieldsOf, hasRole, isNumeric, measureKindsOf, storedColumn } from '@vitalstream/query';
import { loadsIn } from './load-lists';
import { valuesOf } from './parameters';
import { isOutdated, type Publication } from './publication';
import { describeColumns } from './rows';
import { needsToken } from './small-cells';

function labelled(column: Column, values: readonly Value[] | undefined, publication: Publication) {
  return values?.map((value) => ({ value, label: column.label?.(value, publication) ?? null }));
}

function describeParameter(
  name: string,
  parameter: Parameter,
  publication: Publication,
  mayShowValues: boolean,
): ParameterInfo {
  const { column } = parameter;
  return {
    name,
    title: column.title,
    type: column.type,
    description: parameter.description ?? column.description,
    multiple: parameter.multiple ?? false,
    atLeast: parameter.atLeast ?? 0,
    default: parameter.default && [...parameter.default],
    whenAbsent: parameter.whenAbsent,
    values: labelled(column, mayShowValues ? valuesOf(parameter, publication) : column.choices, publication),
  };
}

function describeAnalysis(
  analysis: Analysis,
  publication: Publication,
  authorised: boolean,
  minCell?: number,
): AnalysisInfo {
  const { id, title, subject, description, charts, model } = analysis;
  const personal = needsToken(publication.dataset, analysis, minCell);
  return {
    id,
    title,
    subject,
    description,
    parameters: Object.entries(analysis.parameters).map(([name, parameter]) =>
      describeParameter(name, parameter, publication, authorised || !personal),
    ),
    columns: describeColumns(analysis.columns),
    ranking: analysis.ranking !== undefined,
    limit: analysis.ranking?.limit,
    charts,
    missing: analysis.needs.filter((table) => !publication.has(table)),
    model,
    personal,
  };
}

function describeField({ name, column, isAge }: Field, publication: Publication): TableInfo['columns'][number] {
  const plain = isNumeric(column) ? 'numbers' : column.type === 'date' ? 'dates' : 'values';
  return {
    ...describeColumns({ [name]: column })[0],
    values: labelled(column, column.choices ?? column.labelled?.(publication), publication),
    takes: isAge ? 'ages' : column.icd10 ? 'causes' : plain,
    list: column.list,
  };
}

function yearsOf(table: Table, publication: Publication): number[] | undefined {
  if (!hasRole(table, 'year')) return undefined;
  const loads = loadsIn(publication.manifest.sources, table.name);
  const values =
    table.period === 'year' ? loads.flatMap(({ periods }) => periods) : publication.available(table.name, 'year');
  return [...new Set(values)].filter((year) => typeof year === 'number').sort((a, b) => a - b);
}

function describeTable(table: Table, publication: Publication): TableInfo {
  const { name, title, description, source, key } = table;
  const { counts, count, population, people, country, overlapping } = table.roles ?? {};
  const fields = [...fieldsOf(table).values()];
  const described = (areStored: boolean) =>
    fields
      .filter((field) => !!storedColumn(table, field.name) === areStored)
      .map((field) => describeField(field, publication));
  return {
    name,
    title,
    description,
    source,
    key,
    selection: table.selection,
    provisionalYears: table.provisionalYears,
    own: table.spec && true,
    loaded: publication.has(name),
    years: yearsOf(table, publication),
    columns: described(true),
    derived: described(false),
    roles: {
      counts,
      columns: ROLE_COLUMNS.filter((role) => hasRole(table, role)),
      count,
      population,
      people,
      country,
      overlapping,
    },
    measures: measureKindsOf(table).map((kind) => {
      return { name: kind.name, title: kind.title, description: kind.description, columns: columnsFor(kind, table) };
    }),
  };
}

/** What can be asked of a data set now. */
export function describeDataset(publication: Publication, authorised: boolean, minCell?: number): DatasetInfo {
  const { id, title, description, place, headline, downloads, tables, analyses } = publication.dataset;
  return {
    id,
    title,
    description,
    place,
    headline,
    downloads,
    version: publication.manifest.version,
    updatedAt: publication.manifest.updatedAt,
    updating: isOutdated(publication.dataset, publication.manifest) || undefined,
    tables: tables.map((table) => describeTable(table, publication)),
    analyses: analyses.map((analysis) => describeAnalysis(analysis, publication, authorised, minCell)),
  };
}
