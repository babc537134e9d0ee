// Runs before the build and before the command, in syntax that any Node can read. It repeats package.json's `engines`.
var version = process.versions.node.split('.').map(Number);

if (version[0] < 20 || (version[0] === 20 && version[1] < 19)) {
  console.error('Vitalstream needs Node 20.19 or later, and this is Node ' + process.versions.node + '.');
  process.exit(1);
}
