export { isJobPart } from './containers/names';
export { recordOf } from './converted/rows';
export { isEmptyFile } from './is-empty';
export { LIMITS } from './limits';
export { type FileOptions, howToState, listOptions, parseOptions } from './options';
export { standIn } from './own/own-member';
export { readMembers } from './read-members';
export * from './types';
