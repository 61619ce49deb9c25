// Compares the built declarations with the committed report, so that every change to the API shows in review.
// With --update it rewrites the report.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { root } from './lib/run.mjs';
import { build, manifest } from './lib/workspace.mjs';

const REPORT = join(root, '.config/public-api.txt');

build();
const subpaths = Object.entries(manifest.exports)
  .filter(([, target]) => target.types)
  .map(([subpath, { types }]) => ({ name: posix.join(manifest.name, subpath), file: join(root, types) }));
const program = ts.createProgram(
  subpaths.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/** The top-level statements of our own that declare a symbol. */
function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && !parent.fileName.includes('/node_modules/'));
}

function print(symbol) {
  return statementsOf(symbol)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join('\n')
    .replace(/^declare /gm, '')
    .replace(/(?<=\w)\$\d+\b/g, ''); // The bundler numbers names that clash.
}

function addMentioned(node, symbols) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && statementsOf(original(symbol)).length > 0) symbols.add(original(symbol));
  ts.forEachChild(node, (child) => addMentioned(child, symbols));
}

const problems = [];
const parts = ['// The public declarations. Written by `npm run check:api -- --update`.'];
const exported = new Map();
for (const { name: subpath, file } of subpaths) {
  const source = program.getSourceFile(file);
  if (!source) {
    problems.push(`${subpath} is in the exports of package.json, but was not built.`);
    continue;
  }
  parts.push(`// ==== ${subpath}`);
  for (const alias of checker.getExportsOfModule(checker.getSymbolAtLocation(source)).toSorted(byName)) {
    const symbol = original(alias);
    const typeOnly = symbol.flags & ts.SymbolFlags.Value && alias.declarations.some(ts.isTypeOnlyExportDeclaration);
    const heading = `// export ${typeOnly ? 'type ' : ''}${alias.name}`;
    if (exported.has(symbol)) {
      parts.push(`${heading}, as in ${exported.get(symbol)}`);
      continue;
    }
    exported.set(symbol, subpath);
    parts.push(`${heading}\n${print(symbol)}`);
    if (symbol.getDocumentationComment().length === 0) problems.push(`${alias.name} of ${subpath} has no doc comment.`);
  }
}

// A set's iterator also visits what is added on the way.
const reachable = new Set(exported.keys());
for (const symbol of reachable) for (const node of statementsOf(symbol)) addMentioned(node, reachable);
const unnamed = [...reachable].filter((symbol) => !exported.has(symbol));
parts.push('// ==== Not exported, but part of the types above', ...unnamed.toSorted(byName).map(print));

const report = `${parts.join('\n\n')}\n`;
if (process.argv.includes('--update')) writeFileSync(REPORT, report);
else if (!existsSync(REPORT) || readFileSync(REPORT, 'utf8') !== report) {
  problems.push('The public declarations have changed. Run `npm run check:api -- --update` and review the diff.');
}

for (const problem of problems) console.error(problem);
console.log(`api: ${exported.size} exports, ${problems.length} problems`);
process.exitCode = problems.length > 0 ? 1 : 0;
