import { useRef } from 'preact/hooks';
import { type Resource, useApi } from './use-api';

/**
 * The answer at a path, beside the question that it answers. While the next one is on its way, the last stays on show,
 * and must keep its own title.
 */
export function useAnswer<Answer, Asked>(
  asked: Asked,
  ...call: Parameters<typeof useApi>
): Resource<Answer> & { asked: Asked } {
  const resource = useApi<Answer>(...call);
  const answered = useRef(asked);
  if (!resource.stale) answered.current = asked;
  return { ...resource, asked: answered.current };
}
