import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { fetchView, type RequestError, token } from '../server.ts';

export function SignIn({ onSignedIn }: { onSignedIn(): void }) {
  const input = useRef<HTMLInputElement>(null);
  const [problem, setProblem] = useState<string>();
  useLayoutEffect(() => input.current!.focus(), []);

  const submit = async (event: Event) => {
    event.preventDefault();
    token.set(input.current!.value.trim());
    const code = await fetchView('locks', {}).catch((error: RequestError) => error.code);
    if (code === 'TOKEN_NEEDED') setProblem('That is not the token of this dashboard.');
    else onSignedIn();
  };

  return (
    <main class="sign-in">
      <form class="card" onSubmit={submit}>
        <img src="?asset=icon" alt="" width="40" height="40" />
        <h1>Sign in to Beanery</h1>
        <p class="muted">Enter the token that this dashboard was started with. It is kept until you close the tab.</p>
        <label for="token">Token</label>
        <input id="token" ref={input} type="password" autocomplete="current-password" required />
        {problem && (
          <p class="error" role="alert">
            {problem}
          </p>
        )}
        <button class="primary">Sign in</button>
      </form>
    </main>
  );
}
