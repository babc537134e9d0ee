import { useEffect, useState } from 'preact/hooks';
import { curlCommand } from '../api/paths';
import { useStore } from '../state/store';
import { token } from '../state/token';
import { Icon } from './icon';

/** The command that gets what the page shows. It names the token if the page sent it. */
export function ApiCall({ path }: { path: string }) {
  const [outcome, setOutcome] = useState<'copied' | 'selected'>();
  const command = curlCommand(location.origin + path, { withToken: useStore(token) !== '' });
  useEffect(() => setOutcome(undefined), [command]);

  const copy = async (text: Element | null) => {
    try {
      await navigator.clipboard.writeText(command);
      setOutcome('copied');
    } catch {
      // There is no clipboard on plain HTTP, other than on loopback.
      if (text) getSelection()?.selectAllChildren(text);
      setOutcome('selected');
    }
  };

  return (
    <div class="api-call">
      <code>{command}</code>
      <button onClick={(event) => copy(event.currentTarget.previousElementSibling)}>
        <Icon name={outcome === 'copied' ? 'check' : 'copy'} />
        <span aria-live="polite">
          {outcome === 'copied' ? 'Copied' : outcome ? 'Selected: now copy it' : 'Copy API call'}
        </span>
      </button>
    </div>
  );
}
