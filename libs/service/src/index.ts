export * from './measured-store';
export * from './resources';
export * from './routines';
export * from './service';
export * from './storage.modules';
export * from './transport';
