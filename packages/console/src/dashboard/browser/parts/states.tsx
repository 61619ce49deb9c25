import type { ComponentChildren } from 'preact';
import type { Loaded } from '../use-view.ts';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}

/** Shows a view once it has come, under the reason why it is stale if it is. */
export function WhenLoaded<Data>({ view, children }: { view: Loaded<Data>; children(data: Data): ComponentChildren }) {
  const { data, error } = view;
  return (
    <>
      {error && (
        <div class="alert" role="alert">
          <strong>{data === undefined ? 'This page cannot be loaded.' : 'What you see is out of date.'}</strong>{' '}
          {error.message}
        </div>
      )}
      {data === undefined ? !error && <p class="loading">Loading…</p> : children(data)}
    </>
  );
}

export function NeedsContainer({ what }: { what: string }) {
  return (
    <section class="card">
      <Empty title={`A store knows nothing of ${what}`}>
        This dashboard reads only the store. To see {what}, serve it from the application itself, with{' '}
        <code>beanery run --dashboard</code> or <code>{'createDashboard({ container })'}</code>.
      </Empty>
    </section>
  );
}
