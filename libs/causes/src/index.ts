export * from './chapters';
export * from './codes';
export * from './columns';
export * from './derived';
export * from './groups';
export * from './sets';
export * from './titles';
export * from './search';
