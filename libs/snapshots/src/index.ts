export * from './assembler';
export * from './live';
export * from './manifests';
export * from './publications';
