export * from './clean-chunk';
export * from './limits';
export * from './plan';
export * from './tally';
export * from './verdict';
export * from './clean-task';
export * from './conflicts';
export * from './notes';
