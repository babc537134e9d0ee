export * from './bucket-intake';
export * from './counting';
export * from './file-entry';
export * from './file-record';
export * from './ids';
export * from './ledger';
