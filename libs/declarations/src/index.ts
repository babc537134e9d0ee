export * from './analysis';
export * from './catalogue';
export * from './column';
export * from './dataset';
export * from './remarks';
export * from './roles';
export * from './table';
export * from './lookup';
