export * from './each';
export type { Task } from './task';
export { taskRunner } from './thread-side';
export * from './threads';
export * from './workers';
