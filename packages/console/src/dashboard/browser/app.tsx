import { useEffect, useRef, useState } from 'preact/hooks';
import type { About } from '../views.ts';
import { visible } from './format.ts';
import { Components } from './pages/components.tsx';
import { DeadLetters } from './pages/dead-letters.tsx';
import { Locks } from './pages/locks.tsx';
import { Nodes } from './pages/nodes.tsx';
import { Overview } from './pages/overview.tsx';
import { Queues } from './pages/queues.tsx';
import { SignIn } from './pages/sign-in.tsx';
import { Timers } from './pages/timers.tsx';
import { useActions } from './parts/actions.tsx';
import { Icon } from './parts/icon.tsx';
import { ThemeSwitch } from './parts/theme.tsx';
import { linkTo, useRoute } from './route.ts';
import { RequestError } from './server.ts';
import { type Session, SessionContext } from './session.ts';

const PAGES = [
  { path: '', title: 'Overview', icon: 'overview', Content: Overview },
  { path: 'components', title: 'Components', icon: 'graph', Content: Components },
  { path: 'locks', title: 'Locks and pools', icon: 'lock', Content: Locks },
  { path: 'timers', title: 'Timers', icon: 'clock', Content: Timers },
  { path: 'queues', title: 'Queues', icon: 'queue', Content: Queues },
  { path: 'dead-letters', title: 'Dead letters', icon: 'letter', Content: DeadLetters },
  { path: 'nodes', title: 'Nodes', icon: 'node', Content: Nodes },
] as const;

export function App() {
  const route = useRoute();
  const page = PAGES.find(({ path }) => path === route.page) ?? PAGES[0];
  const [about, setAbout] = useState<About>();
  const [failure, setFailure] = useState<RequestError>();
  const [live, setLive] = useState(true);
  const [revision, setRevision] = useState(0);
  const { perform, feedback } = useActions(() => setRevision((before) => before + 1));
  const heading = useRef<HTMLHeadingElement>(null);
  const application = about?.application && visible(about.application);

  useEffect(() => {
    document.title = [page.title, application, 'Beanery'].filter(Boolean).join(' · ');
  }, [page, application]);

  // A link inside the page that has gone takes the focus with it.
  useEffect(() => {
    if (about && document.activeElement === document.body) heading.current?.focus();
  }, [page]);

  if (failure?.code === 'TOKEN_NEEDED') return <SignIn onSignedIn={() => setFailure(undefined)} />;

  const report: Session['report'] = (outcome) => {
    setFailure(outcome instanceof RequestError ? outcome : undefined);
    if (!(outcome instanceof RequestError)) setAbout(outcome);
  };

  return (
    <SessionContext.Provider value={{ readOnly: about?.readOnly ?? true, live, revision, report, perform }}>
      <button class="skip" onClick={() => heading.current!.focus()}>
        Skip to the content
      </button>
      <aside>
        <div class="brand">
          <img src="?asset=icon" alt="" width="28" height="28" />
          <div>
            <strong>Beanery</strong>
            <span>{application}</span>
          </div>
        </div>
        <nav aria-label="Pages">
          {PAGES.map(({ path, title, icon }) => (
            <a key={path} href={linkTo(path)} aria-current={path === page.path ? 'page' : undefined}>
              <Icon name={icon} />
              {title}
            </a>
          ))}
        </nav>
      </aside>
      <main>
        <header>
          <h1 ref={heading} tabIndex={-1}>
            {page.title}
          </h1>
          <div class="controls">
            {about?.readOnly && <span class="badge">Read-only</span>}
            <button class="quiet" aria-label="Live updates" aria-pressed={live} onClick={() => setLive(!live)}>
              <span class={`dot ${!live ? '' : failure ? 'bad' : 'good'}`} />
              {!live ? 'Updates paused' : failure ? 'Retrying' : 'Live'}
            </button>
            <ThemeSwitch />
          </div>
        </header>
        <page.Content query={route.query} />
      </main>
      {feedback}
    </SessionContext.Provider>
  );
}
