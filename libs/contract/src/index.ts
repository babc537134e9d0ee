export * from './causes';
export * from './datasets';
export * from './files';
export * from './problem';
export * from './results';
export * from './tables';
export * from './queries';
export * from './rates';
