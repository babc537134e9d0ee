import { readSettings } from '@vitalstream/settings';
import { greeting } from './greeting';

test.each([
  ['linux', `curl 'http://[::1]:80/v1/results/us-mortality/leading-causes?format=csv'`, `--url 'http://[::1]:80'`],
  ['win32', 'curl.exe "http://[::1]:80/v1/results/us-mortality/leading-causes?format=csv"', '--url "http://[::1]:80"'],
])('on %s, the commands are quoted for its shells', (platform, ...commands) => {
  for (const command of commands)
    expect(greeting('http://[::1]:80', readSettings({}, {}), platform)).toContain(command);
});
