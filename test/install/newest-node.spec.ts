import { installsWith } from './support/installs';

// From version 12, npm blocks install scripts and git URLs.
installsWith('latest', 'latest');
