/** Builds a value when it is first needed, which keeps loading a module cheap. */
export function lazy<T>(build: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= build());
}
