import type { SchemaFields, TableInfo } from '@vitalstream/contract';
import { useState } from 'preact/hooks';
import { request } from '../../api/client';
import { apiPath } from '../../api/paths';
import { useAction } from '../../api/use-action';
import { refreshAll, useApi } from '../../api/use-api';
import { Select, TextField } from '../../components/choice';
import { Loading } from '../../components/page';
import { Problem } from '../../components/problem';
import { href } from '../../state/address';
import { useCatalogue, usePopulations } from '../../state/catalogue';
import { FileItem } from '../files/files-page';
import { draftOf, type Schema } from './draft';
import { FieldRow } from './field-row';

/** Shows how a user's table is read, and states its roles, its population and its publisher. */
export function SchemaForm({ table, revision }: { table: TableInfo; revision: number }) {
  const path = ['schemas', table.name];
  const schema = useApi<Schema>(apiPath(path), { revision });
  const read = useApi<SchemaFields>(apiPath([...path, 'fields']), { revision });
  const [edited, setEdited] = useState<Schema>();
  const [saved, setSaved] = useState<Schema>();
  const { run, busy, error } = useAction();
  const populations = usePopulations().filter(({ value }) => value !== table.name);
  const files = useCatalogue().files.filter((file) =>
    [file, file.serving, ...(file.members ?? [])].some((part) => part?.table === table.name),
  );
  if (!schema.data || !read.data)
    return (schema.error ?? read.error) ? <Problem error={schema.error ?? read.error} /> : <Loading />;

  const draft = edited ?? draftOf(schema.data, read.data);
  const { source = '', place = '', population = '', roles } = draft.vitalstream ?? {};
  const state = (name: string) => (value: string) =>
    setEdited({ ...draft, vitalstream: { ...draft.vitalstream, [name]: value || undefined } });
  const save = async () => {
    setEdited(draft);
    await request(apiPath(path, { wait: 'true' }), { method: 'PUT', body: draft });
    setSaved(draft);
    refreshAll();
  };

  return (
    <>
      <section class="card" aria-label="Columns and roles" aria-busy={busy}>
        <h2>How the columns are read</h2>
        <p class="muted">
          A role tells what a column means, whatever it is called. Age-adjusted rates need an age and a population.
          Without a “Number of deaths”, each row is one death.
        </p>
        <ul class="field-list">
          {read.data.fields.map((field) => (
            <FieldRow key={field.heading} field={field} draft={draft} onChange={setEdited} />
          ))}
        </ul>
        <div class="filters">
          {!roles?.['population'] && (
            <Select
              label="Population"
              options={[{ value: '', label: 'None' }, ...populations]}
              value={population}
              onChange={state('population')}
            />
          )}
          <TextField
            label="Title"
            placeholder={table.name}
            value={draft.title ?? ''}
            onChange={(title) => setEdited({ ...draft, title: title || undefined })}
          />
          <TextField label="Publisher" placeholder="Whom charts credit" value={source} onChange={state('source')} />
          <TextField label="Place" placeholder="For charts’ titles" value={place} onChange={state('place')} />
        </div>
        <small>
          To add a population, load its file as a table too, and give one column the role “Number of people”.
        </small>
        <Problem error={error} />
        <div class="row">
          <button class="primary" disabled={busy} onClick={() => run(save)}>
            {busy ? 'Reading the files again…' : 'Save'}
          </button>
          <span role="status">{saved === draft && 'Saved.'}</span>
          <a href={href(['tables', table.name, 'query'])}>Ask this table a question</a>
        </div>
      </section>
      {files.length > 0 && (
        <ul class="card file-list" aria-label="Its files">
          {files.map((file) => (
            <FileItem key={file.name} file={file} withWarnings />
          ))}
        </ul>
      )}
    </>
  );
}
