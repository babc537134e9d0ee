import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';

interface HeadingProps {
  title: string;
  /** The page above this one. */
  parent?: { title: string; href: string };
  children?: ComponentChildren;
}

/** Names the page, on it and in the browser's tab. */
export function PageHeading({ title, parent, children }: HeadingProps) {
  useEffect(() => {
    document.title = `${title} · Vitalstream`;
  }, [title]);
  return (
    <div class="page-heading">
      {parent && (
        <a class="parent" href={parent.href}>
          {parent.title}
        </a>
      )}
      <h1>{title}</h1>
      {children && <p>{children}</p>}
    </div>
  );
}

export const NotFound = ({ what }: { what: string }) => (
  <PageHeading title={`There is no such ${what}`}>
    The link may be mistyped or out of date. <a href="#/">Go to the start</a>.
  </PageHeading>
);

/** Text in which backticks mark a name from the API, as descriptions and notes have them. */
export const Prose = ({ text }: { text: string }) => (
  <>{text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>
);

/** A value's code, beside its label. */
export const Code = ({ code }: { code?: string }) =>
  code !== undefined && (
    <>
      {' '}
      <code class="code">{code}</code>
    </>
  );

export const Loading = () => (
  <p class="placeholder loading" role="status">
    Loading…
  </p>
);

export interface Stat {
  title: string;
  value: string;
  hint?: string;
}

export const Stats = ({ stats }: { stats: readonly Stat[] }) => (
  <dl class="stats">
    {stats.map(({ title, value, hint }) => (
      <div key={title}>
        <dt>{title}</dt>
        <dd>
          {value}
          {hint && <small>{hint}</small>}
        </dd>
      </div>
    ))}
  </dl>
);

export type Tone = 'good' | 'busy' | 'warning' | 'bad' | 'plain';

export const Badge = ({ tone, children }: { tone: Tone; children: ComponentChildren }) => (
  <span class={`badge ${tone}`}>{children}</span>
);

/** A wide table scrolls inside this, by keyboard too. */
export const TableFrame = ({ label, children }: { label: string; children: ComponentChildren }) => (
  <div class="table-frame" role="region" aria-label={label} tabIndex={0}>
    <table>{children}</table>
  </div>
);
