export * from './data-gone';
export * from './inventory';
export * from './kinds';
export * from './load-store';
export * from './merging';
export * from './partitions';
export * from './segment';
