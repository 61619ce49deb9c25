// Records a store of each database in the newest format, from the source. It needs rabbitmq-server.
import { join } from 'node:path';
import { root, run } from './lib/run.mjs';

run(process.execPath, ['--import', 'tsx', 'packages/public/test/stored-format/write.ts'], {
  env: { TSX_TSCONFIG_PATH: join(root, 'tsconfig.base.json') },
});
