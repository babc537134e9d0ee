export * from './model-serving';
export * from './model-state';
export * from './model-store';
