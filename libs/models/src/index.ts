export * from './card';
export { columnsOf } from './encoding/batches';
export * from './libsvm';
export * from './predict';
export * from './records';
export * from './tasks';
export type { Shortage, Trained } from './train';
