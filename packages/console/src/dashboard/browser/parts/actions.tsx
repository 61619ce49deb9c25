import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { postAction, type RequestError } from '../server.ts';
import { type Action, type Question, useSession } from '../session.ts';

const NOTICE_MILLIS = 5000;

/** Asks where an action needs it, performs it, and says how it went. `feedback` belongs in the page once. */
export function useActions(onChange: () => void): { perform(action: Action): void; feedback: ComponentChildren } {
  const [asking, setAsking] = useState<Action>();
  const [notice, setNotice] = useState<{ text: string; failed: boolean }>();
  const underWay = useRef(new Set<string>()).current;

  useEffect(() => {
    if (!notice || notice.failed) return;
    const timeout = setTimeout(() => setNotice(undefined), NOTICE_MILLIS);
    return () => clearTimeout(timeout);
  }, [notice]);

  const run = async ({ name, query, done }: Action) => {
    // A double click must not run a timer twice.
    const key = JSON.stringify([name, query]);
    if (underWay.has(key)) return;
    underWay.add(key);
    setNotice(
      await postAction(name, query).then(
        ({ count = 1 }) => ({ text: done(count), failed: false }),
        ({ message }: RequestError) => ({ text: message, failed: true }),
      ),
    );
    underWay.delete(key);
    onChange();
  };

  const answer = (agreed: boolean) => {
    setAsking(undefined);
    if (agreed) void run(asking!);
  };

  const feedback = (
    <>
      {asking && <Confirmation question={asking.question!} onAnswer={answer} />}
      <div class="notices" role="status">
        {notice && (
          <div class={`notice ${notice.failed ? 'failed' : ''}`}>
            <span class={`dot ${notice.failed ? 'bad' : 'good'}`} />
            <p>{notice.text}</p>
            {notice.failed && <button onClick={() => setNotice(undefined)}>Dismiss</button>}
          </div>
        )}
      </div>
    </>
  );
  return { perform: (action) => (action.question ? setAsking(action) : void run(action)), feedback };
}

function Confirmation({ question, onAnswer }: { question: Question; onAnswer(agreed: boolean): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby="question" onClose={() => onAnswer(dialog.current!.returnValue === 'yes')}>
      <h2 id="question">{question.title}</h2>
      {question.excerpt && <pre class="clipped">{question.excerpt}</pre>}
      <p>{question.consequence}</p>
      <div class="buttons">
        <button onClick={() => dialog.current!.close()}>Go back</button>
        <button class={question.destructive ? 'danger' : 'primary'} onClick={() => dialog.current!.close('yes')}>
          {question.yes}
        </button>
      </div>
    </dialog>
  );
}

/** Nothing, in read-only mode. */
export function ActionButton({ action, children }: { action: Action; children: string }) {
  const { readOnly, perform } = useSession();
  if (readOnly) return null;
  return (
    <button
      class={action.question?.destructive ? 'destructive' : undefined}
      onClick={({ detail: clicks }) => clicks < 2 && perform(action)}
    >
      {children}
    </button>
  );
}
