export * from './codec';
export * from './combine';
export * from './count/count-groups';
export type { Counting, GroupCounts, GroupKey, RowTest } from './count/types';
export * from './frame';
export * from './group';
export { gather } from './kernel';
export * from './list';
export * from './select';
