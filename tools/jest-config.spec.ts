import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { globsToMatcher, replacePathSepForGlob } from 'jest-util';

const script = `import('./jest.config.mjs').then((config) => console.log(JSON.stringify(config.projectsOn('win32'))))`;
const projects = JSON.parse(`${execFileSync(process.execPath, ['-e', script], { cwd: path.join(__dirname, '..') })}`);

/** The suites that take a file on Windows. Jest resolves each glob as a path, and then turns its backslashes. */
function suitesOf(file) {
  const root = 'C:\\Users\\analyst\\vitalstream';
  const onWindows = (name) => replacePathSepForGlob(path.win32.resolve(root, name.replace('<rootDir>/', '')));
  const takes = ({ testMatch, testPathIgnorePatterns }) =>
    globsToMatcher(testMatch.map(onWindows))(onWindows(file)) &&
    !testPathIgnorePatterns.some((pattern) => new RegExp(pattern).test(file));
  return projects.filter(takes).map(({ displayName }) => displayName);
}

test.each([
  ['apps/cli/src/greeting.spec.ts', ['unit']],
  ['libs/store/src/sqlite/sqlite-store.spec.ts', ['unit']],
  ['test/embedded/api.spec.ts', ['embedded']],
  ['test/embedded/process.posix.spec.ts', []],
])('on Windows, %s is run by %p', (file, suites) => {
  expect(suitesOf(file)).toEqual(suites);
});
