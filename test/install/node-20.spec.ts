import { installsWith } from './support/installs';

// Node 20 comes with npm 10, which runs install scripts.
installsWith('20', '10');
