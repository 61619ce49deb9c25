// Compiles every ```ts block of the manual against the built package, runs the ```ts run ones, and follows links.
// A ```ts legacy block is compiled with experimentalDecorators, and one that begins with `// src/name.ts` is that file
// of its page's project. Arguments narrow the check to those pages.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { root, scratchFolder } from './lib/run.mjs';
import { build } from './lib/workspace.mjs';

const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm;
const PATH_COMMENT = /^\s*\/\/ ((?:[\w-]+\/)*[\w.-]+\.ts)\n/;
const RUN_LIMIT = 60_000;
const STANDARD = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
  strict: true,
  skipLibCheck: true,
};
const LEGACY = { ...STANDARD, experimentalDecorators: true, emitDecoratorMetadata: true };

build();
const given = process.argv.slice(2);
const pages = given.length > 0 ? given : globSync(['README.md', 'docs/**/*.md', 'apps/*/README.md'], { cwd: root });
const project = createProject();
const examples = pages.flatMap(extractExamples);
const problems = [
  ...pages.flatMap(brokenLinks),
  ...compile(
    examples.filter(({ flags }) => !flags.includes('legacy')),
    STANDARD,
  ),
  ...compile(
    examples.filter(({ flags }) => flags.includes('legacy')),
    LEGACY,
  ),
];
const programs = examples.filter(({ flags }) => flags.includes('run'));
problems.push(...programs.flatMap(runProgram));

for (const problem of problems) console.error(problem);
console.log(
  `docs: ${pages.length} pages, ${examples.length} examples, ${programs.length} run, ${problems.length} problems`,
);
process.exitCode = problems.length > 0 ? 1 : 0;

/** A folder in which `beanery` and every library of the workspace can be imported. */
function createProject() {
  const folder = scratchFolder('docs');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const link = (name, target) => {
    const path = join(folder, 'node_modules', name);
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) symlinkSync(realpathSync(target), path, 'junction');
  };
  link('beanery', root);
  for (const modules of ['node_modules', '{apps,packages}/*/node_modules']) {
    for (const file of globSync(`${modules}/{*,@*/*}/package.json`, { cwd: root, deep: 5 })) {
      link(dirname(file).split('node_modules/').at(-1), join(root, dirname(file)));
    }
  }
  return folder;
}

function read(page) {
  return readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');
}

/**
 * Each example gets a folder of its own, because it may scan that folder or keep a store in it.
 * Those of one page that begin with a path comment share one.
 */
function extractExamples(page) {
  const text = read(page);
  return [...text.matchAll(FENCE)].flatMap(({ 3: info, 4: code, index }) => {
    const [language, ...flags] = info.trim().split(/\s+/);
    if (language !== 'ts' && language !== 'typescript') return [];
    const line = text.slice(0, index).split('\n').length;
    const path = PATH_COMMENT.exec(code)?.[1];
    const folder = join(project, `${page.replaceAll('/', '-')}-${path ? 'files' : line}`);
    const source = join(folder, path ?? 'main.ts');
    if (existsSync(source)) throw new Error(`${page}:${line}: an earlier example is also named ${path}`);
    mkdirSync(dirname(source), { recursive: true });
    // Padded, so that a line has the same number as on the page.
    writeFileSync(source, '\n'.repeat(line) + code);
    // Apart from its source, or a scan of its folder would find each class twice.
    const output = join(folder, 'out', relative(folder, source).replace(/ts$/, 'js'));
    return [{ page, line, flags, folder, source, output }];
  });
}

function compile(batch, options) {
  if (batch.length === 0) return [];
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => project };
  const bySource = new Map(batch.map((example) => [example.source, example]));
  const program = ts.createProgram([...bySource.keys()], { ...options, rootDir: project }, host);
  const diagnostics = ts.getPreEmitDiagnostics(program);
  for (const { source, output } of batch) {
    program.emit(program.getSourceFile(source), (_, code) => host.writeFile(output, code, false));
  }
  return diagnostics.map(({ file, start, messageText }) => {
    const example = file && bySource.get(join(file.fileName));
    const place = example ? `${example.page}:${file.getLineAndCharacterOfPosition(start).line + 1}` : file?.fileName;
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
}

function runProgram({ page, line, folder, output }) {
  const options = { cwd: join(folder, 'out'), encoding: 'utf8', timeout: RUN_LIMIT, killSignal: 'SIGKILL' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [output], options);
  if (status === 0) return [];
  return [`${page}:${line}: ${status === null ? 'did not end by itself' : `exit code ${status}`}\n${stdout}${stderr}`];
}

function brokenLinks(page) {
  const prose = read(page)
    .replace(FENCE, '')
    .replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)\s#]*)(?:#([^)\s]*))?\)/g)].flatMap(([link, path, anchor]) => {
    const target = path ? join(dirname(page), decodeURI(path)) : page;
    const found =
      existsSync(join(root, target)) && (!anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor));
    return found ? [] : [`${page}: the link ${link.slice(1)} leads nowhere`];
  });
}

function anchorsOf(page) {
  const headings = [
    ...read(page)
      .replace(FENCE, '')
      .matchAll(/^#+ (.*)$/gm),
  ];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
