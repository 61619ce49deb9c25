import { lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { InvalidArgumentError, printable } from '@beanery/core';
import type { Command } from 'commander';
import { pack } from '../init/pack.ts';
import { starterProject } from '../init/starter.ts';
import type { Installation } from '../installation.ts';
import { jsonOption, notEmpty } from '../options.ts';
import { print, printJson } from '../terminal/output.ts';
import { quoted } from '../terminal/wording.ts';

interface Flags {
  beanery?: string;
  json?: boolean;
}

export function addInit(program: Command, installation: Installation): void {
  program
    .command('init')
    .summary('write a small working project')
    .description('Writes a small working project with a test. It overwrites nothing.')
    .argument('<dir>', 'a folder, which need not exist yet', notEmpty)
    .option(
      '--beanery <spec>',
      'the version or git URL to depend on (default: a copy of this one, put in vendor/)',
      notEmpty,
    )
    .addOption(jsonOption())
    .action((dir: string, flags: Flags) => init(resolve(dir), flags, installation));
}

async function init(folder: string, { beanery, json }: Flags, installation: Installation): Promise<void> {
  const tarball = `vendor/beanery-${installation.manifest.version}.tgz`;
  const files: Record<string, string | Buffer> = starterProject({
    name: packageName(folder),
    beanery: beanery ?? `file:${tarball}`,
    tsx: installation.manifest.dependencies.tsx!,
  });
  if (beanery === undefined) files[tarball] = await pack(installation);

  const names = Object.keys(files);
  const taken = [...new Set(names.flatMap((name) => obstacleTo(join(folder, name)) ?? []))];
  if (taken.length > 0) {
    const list = taken.map((path) => printable(relative('', path))).join(', ');
    throw new InvalidArgumentError(`Nothing was written, since init would overwrite ${list}. Choose another folder.`);
  }
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { flag: 'wx' });
  }

  if (json) return printJson({ folder, files: names });
  const path = relative('', folder);
  const steps = [
    ...(path ? [`cd ${printable(quoted(path.startsWith('..') ? folder : path))}`] : []),
    'npm install',
    'npm test',
    'npm start',
  ];
  const indented = (lines: string[]) => lines.map((line) => `  ${line}`);
  print(`Wrote a project in ${printable(folder)}:`, ...indented(names), '', 'Next:', ...indented(steps));
}

/** What is at the path already, or stands where one of its folders must. */
function obstacleTo(path: string, asFolder = false): string | undefined {
  const above = dirname(path) === path ? undefined : obstacleTo(dirname(path), true);
  if (above || !lstatSync(path, { throwIfNoEntry: false })) return above;
  return asFolder && statSync(path, { throwIfNoEntry: false })?.isDirectory() ? undefined : path;
}

function packageName(folder: string): string {
  const words =
    basename(folder)
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  const name = words.join('-').slice(0, 100);
  // npm installs no package beneath one of the same name.
  return name === '' || name === 'beanery' ? 'my-app' : name;
}
