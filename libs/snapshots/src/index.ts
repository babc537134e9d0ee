export * from './assembler';
export * from './live';
export * from './publications';
