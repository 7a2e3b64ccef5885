// The syntax of git-config(1). The whole file is checked at once, with Git's line numbers in errors, but runs of plainly
// written sections are split into entries only when their section is asked for.
import { type Bytes, lowerCase, splitOnce, withoutByteOrderMark } from '../base/bytes';
import { fatal } from '../base/failures';

export interface ConfigEntry {
  /** Lower case, like `name`. */
  section: Bytes;
  subsection: Bytes | undefined;
  name: Bytes;
  /** Undefined for a name with no `=`, which means true. */
  value: Bytes | undefined;
  /** Undefined for the command line and the environment. */
  origin: { file: Bytes; line: () => number } | undefined;
}

/** Entries that share a section name, parsed when they are first asked for. */
export interface ConfigBlock {
  section: Bytes;
  entries: () => ConfigEntry[];
}

/** Sections exactly as Git writes them. Thousands of `[branch "..."]` pass in one match, known to be well formed. */
const PLAIN_SECTIONS = /(?=\[([a-z]+) )(?:\[\1 "[^"\\\n]*"\]\n(?:\t[a-zA-Z]+ = [^"\\\n]*\n){0,50}(?=\[|$)){1,2000}/y;
const FILLER = /(?:[ \t\r\n]+|[#;][^\n]*){0,1000}/y;
const HEADER = /\[([a-zA-Z\d.-]*)(?:[ \t\r]+"([^"\\\n]*(?:\\[^\n][^"\\\n]*)*)")?\]/y;
const NAME = /([a-zA-Z][a-zA-Z\d-]*)[ \t]*(=|(?=\n|$))/y;
const VALUE_PIECE = /[^"\\\n#; \t\r]+|[ \t\r]+|\\[^]?|[^]|$/y;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', b: '\b', '\\': '\\', '"': '"', '\n': '', '': '' }));

export function parseConfig(source: Bytes, file: Bytes): ConfigBlock[] {
  const text = withoutByteOrderMark(source.includes('\r') ? source.replaceAll('\r\n', '\n') : source);
  return new ConfigParser(text, file, 0, text.length).blocks(true);
}

export const singleEntry = (entry: ConfigEntry): ConfigBlock => ({ section: entry.section, entries: () => [entry] });

class ConfigParser {
  private section: Bytes = '';
  private subsection: Bytes | undefined;

  constructor(
    private readonly text: Bytes,
    private readonly file: Bytes,
    private position: number,
    private readonly end: number,
  ) {}

  blocks(defers: boolean): ConfigBlock[] {
    const blocks: ConfigBlock[] = [];
    while (this.position < this.end) {
      const start = this.position;
      if (this.match(FILLER)?.[0]) continue;
      const plain = defers && this.text[start] === '[' && this.match(PLAIN_SECTIONS);
      if (plain) blocks.push(this.deferred(plain[1], start, this.position));
      else if (this.text[start] === '[') this.readHeader();
      else blocks.push(singleEntry(this.readEntry()));
    }
    return blocks;
  }

  private deferred(section: Bytes, start: number, end: number): ConfigBlock {
    const parser = new ConfigParser(this.text, this.file, start, end);
    let entries: ConfigEntry[] | undefined;
    return { section, entries: () => (entries ??= parser.blocks(false).flatMap((block) => block.entries())) };
  }

  private readHeader(): void {
    const [, name = '', quoted] = (this.match(HEADER) ?? this.fail()) as (Bytes | undefined)[];
    if (!name && quoted === undefined) this.fail();
    const full = lowerCase(name) + (quoted === undefined ? '' : `.${quoted.replace(/\\([^])/g, '$1')}`);
    [this.section, this.subsection] = splitOnce(full, '.');
  }

  private readEntry(): ConfigEntry {
    const match = this.match(NAME) ?? this.fail();
    const value = match[2] ? this.readValue() : undefined;
    const { section, subsection, file, position } = this;
    return {
      section,
      subsection,
      name: lowerCase(match[1]),
      value,
      origin: { file, line: () => this.lineAt(position) },
    };
  }

  private readValue(): Bytes {
    let value = '';
    let spaces = '';
    let isQuoted = false;
    for (;;) {
      const start = this.position;
      const piece = this.match(VALUE_PIECE)?.[0] ?? '';
      if (piece === '' || piece === '\n' || (!isQuoted && (piece === '#' || piece === ';'))) {
        this.position = start;
        return isQuoted ? this.fail() : value;
      }
      if (!isQuoted && ' \t\r'.includes(piece[0])) {
        spaces = value ? piece : '';
        continue;
      }
      value += spaces;
      spaces = '';
      if (piece === '"') isQuoted = !isQuoted;
      else value += piece.startsWith('\\') ? (ESCAPES.get(piece.slice(1)) ?? this.fail()) : piece;
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  private lineAt(position: number): number {
    return this.text.slice(0, position).split('\n').length;
  }

  private fail(): never {
    throw fatal('BAD_CONFIG', `bad config line ${this.lineAt(this.position)} in file ${this.file}`);
  }
}
