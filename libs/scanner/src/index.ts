export { cutChunk, cutChunks } from './cut-chunks';
export { OTHER_HEADER } from './later-headers';
export { readRecords } from './read-records';
export { MAX_RECORD_BYTES } from './record';
export { bufferOver, MIN_PACKED } from './text';
export * from './types';
export { unquotedLine } from './quoted-lines';
