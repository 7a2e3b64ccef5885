// Turns the names in the tables into types, and prints them or, with --write, saves them.
import fs from 'node:fs';
import path from 'node:path';
import { FIELDS, SORT_PREFIXES } from './tables.mjs';

const union = (names) => names.map((name) => `\n  | '${name}'`).join('');
const text = `// Written from the field table by \`npm run man\`.

export type FieldName =${union([...FIELDS.keys()])};

export type SortPrefix = ${SORT_PREFIXES.map((prefix) => `'${prefix}'`).join(' | ')};
`;
if (process.argv.includes('--write'))
  fs.writeFileSync(path.join(import.meta.dirname, '../lib/api/field-names.ts'), text);
else process.stdout.write(text);
