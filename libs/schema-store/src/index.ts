export * from './schema-store';
export * from './table-use';
