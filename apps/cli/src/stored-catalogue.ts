import { Catalogue } from '@vitalstream/declarations';
import { SchemaStore } from '@vitalstream/schema-store';
import { compileSpec } from '@vitalstream/schemas';
import type { Store } from '@vitalstream/store';
import { BUILT_IN } from './catalogue';

/** The built-in data sets, and the users' tables of a store. */
export const catalogueOf = (store: Store) =>
  new Catalogue(BUILT_IN.datasets, compileSpec, new SchemaStore(store, BUILT_IN));
