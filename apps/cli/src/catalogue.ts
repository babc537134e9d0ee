import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { compileSpec } from '@vitalstream/schemas/compile';

/** Without a store: it knows a user's table only when it is handed the spec, as a task is. */
export const BUILT_IN = new Catalogue(DATASETS, compileSpec);
