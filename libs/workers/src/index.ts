export * from './buffer-pool';
export * from './each';
export * from './spent-arrays';
export type { Task } from './task';
export { taskRunner } from './thread-side';
export * from './threads';
export * from './workers';
