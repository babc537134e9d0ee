export * from './coded';
export * from './numbers';
export * from './plain';
export * from './lazy';
export * from './ages';
export * from './figures';
