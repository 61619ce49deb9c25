import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Container } from 'beanery';

// Beside the bundles, so that the copy finds the same dependencies.
const bundles = process.env.TEST_BUNDLES;
const copy = mkdtempSync(`${bundles}-copy-`);
process.on('exit', () => rmSync(copy, { recursive: true }));
cpSync(bundles, copy, { recursive: true, filter: (path) => !path.endsWith('.map') });
const other = await import(pathToFileURL(join(copy, 'packages/public/src/index.mjs')).href);

@other.Singleton
class Library {
  @other.Inject(other.Database) db;
  async rows() {
    return (await this.db.sql`select 1`).length;
  }
  @other.Asynchronous async later() {}
}

const container = new Container({ components: [Library], store: 'sqlite::memory:' });
await container.start();
const library = container.get(Library);
console.log(`rows: ${await library.rows()}, cancelled: ${other.cancel(library.later())}`);
await container.stop();
