// An ESLint rule: a folder imports only from itself and from the rows below it.
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');
const ROWS = [
  ['lib/index'],
  ['lib/cli', 'lib/api'],
  ['lib/query'],
  ['lib/fields'],
  ['lib/repository'],
  ['lib/history'],
  ['lib/refs', 'lib/objects'],
  ['lib/setup'],
  ['lib/base'],
  ['format', 'package'],
];

function layerOf(file) {
  const name = path.relative(ROOT, file).replaceAll(path.sep, '/');
  const folder = ROWS.flat().find((candidate) => new RegExp(`^${candidate}([/.]|$)`).test(name));
  return { folder, row: ROWS.findIndex((row) => row.includes(folder)) };
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const importer = layerOf(context.filename);
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const imported = layerOf(path.resolve(path.dirname(context.filename), source.value));
      if (importer.folder && (imported.folder === importer.folder || imported.row > importer.row)) return;
      context.report({
        node: source,
        message: `${importer.folder ?? 'This folder'} may not import from ${imported.folder ?? source.value}.`,
      });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
