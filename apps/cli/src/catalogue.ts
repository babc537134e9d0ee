import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';

export const BUILT_IN = new Catalogue(DATASETS);
