import type { Assets } from './assets.ts';
import type { Reply } from './reply.ts';

export const PAGE: Reply = {
  type: 'text/html',
  body: `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>Beanery</title>
    <link rel="icon" href="?asset=icon" />
    <link rel="stylesheet" href="?asset=style" />
    <script defer src="?asset=script"></script>
  </head>
  <body>
    <div id="app"></div>
    <noscript>The Beanery dashboard needs JavaScript.</noscript>
  </body>
</html>
`,
};

export const ASSET_TYPES: Record<keyof Assets, string> = {
  script: 'text/javascript',
  style: 'text/css',
  icon: 'image/svg+xml',
};

let loading: Promise<Assets> | undefined;

export async function asset(name: keyof Assets): Promise<Reply> {
  loading ??= import('./assets.ts').then(({ loadAssets }) => loadAssets());
  return { type: ASSET_TYPES[name], body: (await loading)[name] };
}
