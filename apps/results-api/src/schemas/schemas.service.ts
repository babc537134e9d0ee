import { Inject, Injectable } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import { distinct, slice } from '@vitalstream/columns';
import type { SchemaFields } from '@vitalstream/contract';
import { Catalogue, type Spec } from '@vitalstream/declarations';
import { NotFound } from '@vitalstream/errors';
import { HttpProblem } from '@vitalstream/http';
import { Rereading } from '@vitalstream/ledger';
import { LoadStore, segmentsOf } from '@vitalstream/loads';
import { SchemaStore, type TableEntry, TableUse } from '@vitalstream/schema-store';
import {
  columnsOf,
  decodeSpec,
  fieldsOfRole,
  headingOf,
  parseSchema,
  rolesIn,
  type Schema,
  schemaOf,
  schemaTypeOf,
} from '@vitalstream/schemas';
import { BUCKET } from '@vitalstream/service';
import { Publications } from '@vitalstream/snapshots';
import { framesOf } from '@vitalstream/summaries';
import { someOf } from '@vitalstream/values';

const SAMPLES = 5;
const SAMPLED_ROWS = 1000;

@Injectable()
export class SchemasService {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(SchemaStore) private readonly schemas: SchemaStore,
    @Inject(TableUse) private readonly use: TableUse,
    @Inject(Rereading) private readonly rereading: Rereading,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
  ) {}

  /** The schema that was stated or, without one, what was inferred. */
  async get(name: string): Promise<Schema> {
    const entry = await this.entryOf(name);
    return (await this.schemas.open(entry)).schema ?? schemaOf(decodeSpec(await this.schemas.spec(entry.spec)));
  }

  /** How each field is read in the table's publication, beside a few of its values. */
  async fields(name: string): Promise<SchemaFields> {
    const entry = await this.entryOf(name);
    const publication = await this.publications.current(await this.catalogue.compiled(entry.spec));
    const [table] = publication.dataset.tables;
    const spec = decodeSpec(table.spec as Spec);
    const [segment] = segmentsOf(this.loads, publication, table).toSorted((a, b) => a.rows - b.rows);
    const [frame] = segment ? framesOf(table, await segment.read(segment.columns)) : [];
    const sample = frame && slice(frame, 0, Math.min(frame.length, SAMPLED_ROWS));
    const { nameOf } = columnsOf(spec);
    const stored = spec.fields.filter(({ unstored }) => !unstored);
    const fields = stored.map((field) => ({
      heading: headingOf(spec, field),
      column: nameOf(field.name),
      type: schemaTypeOf(field),
      inferred: !field.stated,
      roles: rolesIn(spec.roles).filter((role) => fieldsOfRole(spec.roles, role).includes(field.name)),
      samples: (sample ? distinct(sample, nameOf(field.name)) : []).filter((value) => value !== null).slice(0, SAMPLES),
    }));
    return { table: name, stated: entry.edition !== undefined, fields };
  }

  /** With `waiting`, it returns once the files that the schema concerns are read again and published. */
  async put(name: string, body: Uint8Array, waiting?: AbortSignal): Promise<{ schema: Schema; isNew: boolean }> {
    if (!this.bucket) throw new HttpProblem(403, 'This is a demo, which takes no schemas. Start without --demo.');
    const schema = await parseSchema(body);
    const { isNew } = await this.schemas.state(name, schema);
    await (waiting ? this.rereading.catchUp(waiting) : this.rereading.queueStale());
    return { schema, isNew };
  }

  async delete(name: string): Promise<void> {
    await this.entryOf(name);
    await this.schemas.update(name, async (entry) => {
      const files = entry ? await this.use.filesIn(entry) : [];
      if (files.length === 0) return undefined;
      throw new HttpProblem(409, `Files count in the table ${name}: ${someOf(files)}. Delete them first.`);
    });
  }

  private async entryOf(name: string): Promise<TableEntry> {
    const entry = await this.schemas.get(name);
    if (entry) return entry;
    const why = this.schemas.isBuiltIn(name)
      ? `${name} is a built-in table, which has no schema.`
      : `There is no table "${name}".`;
    throw new NotFound(why);
  }
}
