export * from './exports';
export * from './kinds';
export * from './parquet';
export * from './questions';
export * from './table-scanner';
export * from './table-views';
export * from './year-parts';
