import { startPostgres, tempDir } from '@beanery/test-support';

console.log(JSON.stringify({ url: (await startPostgres()).url, directory: tempDir() }));
