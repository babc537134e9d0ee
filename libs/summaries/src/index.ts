export * from './count';
export * from './deduplicate';
export * from './shard-change';
export * from './shards';
export * from './table-part';
export * from './tasks';
export { coversIn, replacedCovers } from './replaced-rows';
