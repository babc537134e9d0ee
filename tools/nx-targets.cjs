// Gives every project under apps/ and libs/ the same targets, so that a new one needs only its project.json.
const { readdirSync } = require('node:fs');
const path = require('node:path');

function targetsOf(folder, workspace) {
  const hasSpecs = readdirSync(path.join(workspace, folder), { recursive: true }).some((file) =>
    /\.spec\.ts$/.test(file),
  );
  return {
    lint: { command: `eslint ${folder} --max-warnings 0` },
    typecheck: { command: `node tools/typecheck.mjs ${folder}` },
    // The project's code may have its tests only under test/, which the root project runs.
    ...(hasSpecs && { test: { command: `jest ${folder}/ --selectProjects unit` } }),
  };
}

exports.createNodesV2 = [
  '{apps,libs}/*/project.json',
  (files, _options, { workspaceRoot }) =>
    files.map((file) => {
      const folder = path.posix.dirname(file);
      return [file, { projects: { [folder]: { targets: targetsOf(folder, workspaceRoot) } } }];
    }),
];
