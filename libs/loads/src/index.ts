export * from './data-gone';
export * from './holdings';
export * from './load-store';
export * from './table-reader';
