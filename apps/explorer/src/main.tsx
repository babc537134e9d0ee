import { render } from 'preact';
import { App } from './shell/app';
import './styles/base.css';
import './styles/shell.css';
import './styles/controls.css';
import './styles/questions.css';
import './styles/content.css';

const root = document.getElementById('app');
if (root) render(<App />, root);
