export * from './data-gone';
export * from './inventory';
export * from './load-store';
export * from './segments';
