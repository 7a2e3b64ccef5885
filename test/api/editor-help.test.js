// What an editor shows for the library's options and records.
const fs = require('node:fs');
const ts = require('typescript');
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
fs.mkdirSync(sandbox.path('node_modules'));
fs.symlinkSync(ROOT, sandbox.path('node_modules/refsift'));
const file = sandbox.write(
  'use.mts',
  `import { openRepository, type OpenManyOptions, type PageOptions, type Query, type RenderOptions } from 'refsift';
declare const options: OpenManyOptions & PageOptions & Query & RenderOptions;
const [record] = openRepository().refs({ fields: ['name=refname:short', 'ahead:main'] });`,
);
const program = ts.createProgram([file], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const typeOf = (name) =>
  checker.getTypeOfSymbol(checker.resolveName(name, program.getSourceFile(file), ts.SymbolFlags.Variable, false));

test('every option has documentation of its own', () => {
  const options = typeOf('options').getProperties();
  expect(options.length).toBeGreaterThan(40);
  expect(
    options.filter((option) => option.getDocumentationComment(checker).length === 0).map(({ name }) => name),
  ).toEqual([]);
});

test('hovering over a record shows its keys', () => {
  expect(checker.typeToString(typeOf('record'))).toBe('{ name: string; "ahead:main": number | null; }');
});
