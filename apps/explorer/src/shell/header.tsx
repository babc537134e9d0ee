import { Icon } from '../components/icon';
import { Badge } from '../components/page';
import { useCatalogue } from '../state/catalogue';
import { useStore } from '../state/store';
import { theme, toggleTheme } from '../state/theme';
import { token } from '../state/token';

const SECTIONS = { results: 'Explore', tables: 'Ask', models: 'Models', files: 'Files' };

export function Header({ section }: { section: string }) {
  const loading = useCatalogue().files.filter((file) => file.status === 'loading').length;
  const dark = useStore(theme) === 'dark';
  return (
    <header class="masthead">
      <a class="brand" href="#/">
        <img src="/assets/icon.svg" alt="" width={26} height={26} />
        Vitalstream
      </a>
      <nav aria-label="Sections">
        {Object.entries(SECTIONS).map(([id, title]) => (
          <a key={id} href={`#/${id}`} aria-current={id === section ? 'true' : undefined}>
            {title}
            {id === 'files' && loading > 0 && <Badge tone="busy">{loading} loading</Badge>}
          </a>
        ))}
        <a href="/docs">API</a>
      </nav>
      <div class="row">
        {useStore(token) && (
          <button class="quiet" onClick={() => token.set('')}>
            <Icon name="lock" />
            Forget token
          </button>
        )}
        <button class="quiet" aria-label={dark ? 'Use the light theme' : 'Use the dark theme'} onClick={toggleTheme}>
          <Icon name={dark ? 'sun' : 'moon'} />
        </button>
      </div>
    </header>
  );
}
