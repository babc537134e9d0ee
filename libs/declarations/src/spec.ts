/** A user's table as JSON, under the hash of that text. It never changes, and compiles to a data set of one table. */
export interface Spec {
  hash: string;
  json: string;
}

/** What a task is handed for a table or a data set: the name of a built-in one, or the spec of a user's. */
export type Ref = string | Spec;

export const refOf = (declared: { spec?: Spec } & ({ name: string } | { id: string })): Ref =>
  declared.spec ?? ('name' in declared ? declared.name : declared.id);

const PREFIX = 'own-';

/** Each user's table is a data set of its own. The prefix keeps its id apart from any built-in one's. */
export const datasetIdOf = (table: string) => PREFIX + table;

/** The user's table that a data set holds; undefined for a built-in data set. */
export const userTableIn = (dataset: string) => (dataset.startsWith(PREFIX) ? dataset.slice(PREFIX.length) : undefined);
