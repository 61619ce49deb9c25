import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { glob } from 'tinyglobby';
import type { Installation } from '../installation.ts';

const BLOCK = 512;

/**
 * This copy of Beanery as a tarball that any package manager installs, with no registry.
 * `npm pack` cannot make it: it runs the build, whose tools an installed copy lacks.
 */
export async function pack({ root, manifest }: Installation): Promise<Buffer> {
  const names = await glob([...manifest.files, 'LICENSE*', 'README.md'], { cwd: root });
  const installable = { ...manifest, scripts: undefined, devDependencies: undefined, packageManager: undefined };
  const entries = [
    entry('package.json', Buffer.from(JSON.stringify(installable, undefined, 2))),
    ...names.sort().map((name) => entry(name, readFileSync(join(root, name)))),
  ];
  return gzipSync(Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]));
}

/** A file in the ustar format: a header of fields at fixed offsets, and the content in whole blocks. */
function entry(name: string, content: Buffer): Buffer {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number) => value.toString(8).padStart(digits, '0');
  const [checksumAt, blankChecksum] = [148, ' '.repeat(8)];
  header.write(name, 0, 100);
  header.write(octal(content.toString('utf8', 0, 2) === '#!' ? 0o755 : 0o644, 7), 100);
  header.write(octal(content.length, 11), 124);
  header.write(octal(Date.UTC(2000, 0) / 1000, 11), 136);
  header.write(blankChecksum, checksumAt);
  header.write('0', 156);
  header.write('ustar\u000000', 257);
  header.write('package', 345);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(`${octal(checksum, 6)}\0`, checksumAt);
  return Buffer.concat([header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)]);
}
