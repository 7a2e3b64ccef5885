// Finding the trailers of a message, by the rules of git-interpret-trailers(1).
import { type Bytes, lowerCase, trim } from '../base/bytes';
import { asString, type Config } from '../setup/config';

const SCISSORS = ' ------------------------ >8 ------------------------\n';
const WRITTEN_BY_GIT = ['Signed-off-by: ', '(cherry picked from commit '];

/** A line of the block that is not a trailer has no key. */
export interface Trailer {
  key: Bytes | undefined;
  value: Bytes;
}

const isBlank = (line: Bytes): boolean => !/[^ \t\r\n]/.test(line);
const isIndented = (line: Bytes): boolean => /^[ \t\r\n]/.test(line);

/** `https://example.com` is no trailer with the key `https`, though `https ://example.com` is. */
const isUrl = (line: Bytes, separator: number): boolean =>
  line.startsWith('://', separator) && /[a-zA-Z\d-]/.test(line.charAt(separator - 1));

export class TrailerSyntax {
  readonly separators: Bytes;
  private readonly comment: Bytes;
  /** From `trailer.<alias>.*`, by lower-cased alias. */
  private readonly keys = new Map<Bytes, Bytes | undefined>();

  constructor(config: Config) {
    this.separators = config.get('trailer.separators', asString) ?? ':';
    const comment = config.all('core.commentchar', 'core.commentstring').map(asString).at(-1);
    this.comment = !comment || lowerCase(comment) === 'auto' ? '#' : comment;
    for (const entry of config.section('trailer')) {
      if (entry.subsection === undefined || !/^(key|command|cmd|where|ifexists|ifmissing)$/.test(entry.name)) continue;
      const alias = lowerCase(entry.subsection);
      this.keys.set(alias, entry.name === 'key' ? asString(entry) : this.keys.get(alias));
    }
  }

  /** The lines of the last paragraph, if that paragraph consists of trailers. */
  blockOf(message: Bytes): Bytes[] {
    const lines = this.withoutFooter(message.match(/[^\n]*\n|[^\n]+/g) ?? []);
    const lastWithText = lines.findLastIndex((line) => !isBlank(line) && !this.isComment(line));
    const blank = lines.findLastIndex((line, i) => i < lastWithText && isBlank(line));
    const paragraph = blank < 0 ? [] : lines.slice(blank + 1);

    let [trailers, others, isVouchedFor, continues] = [0, 0, false, false];
    for (const line of paragraph.slice(0, lastWithText - blank)) {
      if (isIndented(line) && continues) continue;
      const separator = this.isComment(line) || isIndented(line) ? -1 : this.separatorIn(line);
      const isGits = WRITTEN_BY_GIT.some((prefix) => line.startsWith(prefix));
      continues = isGits || separator > 0;
      if (continues) trailers++;
      else if (!this.isComment(line)) others++;
      isVouchedFor ||= isGits || (separator > 0 && this.configured(line.slice(0, separator)) !== undefined);
    }
    // All lines must be trailers. If Git or the config knows the key of one, a quarter of the lines are enough.
    return (isVouchedFor ? trailers * 3 >= others : trailers > 0 && others === 0) ? paragraph : [];
  }

  parse(block: Bytes[]): Trailer[] {
    const joined: Bytes[] = [];
    let continues = false;
    for (const line of block)
      if (continues && isIndented(line)) joined[joined.length - 1] += line;
      else {
        joined.push(line);
        continues = this.separatorIn(line) > 0;
      }
    return joined
      .filter((text) => !this.isComment(text))
      .map((text) => {
        const separator = this.separatorIn(text);
        if (separator < 1) return { key: undefined, value: text.replace(/\n$/, '') };
        const key = trim(text.slice(0, separator));
        return {
          key: this.configured(key.replace(/[^a-zA-Z\d]+$/, ''))?.[1] ?? key,
          value: trim(text.slice(separator + 1)),
        };
      });
  }

  private isComment(line: Bytes): boolean {
    return line.startsWith(this.comment);
  }

  /** A key matches a configured one that it abbreviates. */
  private configured(key: Bytes): [Bytes, Bytes | undefined] | undefined {
    return [...this.keys].find((names) =>
      names.some((name) => name !== undefined && lowerCase(name).startsWith(lowerCase(key))),
    );
  }

  private separatorIn(line: Bytes): number {
    const keyEnd = /^(?:[a-zA-Z\d-]+[ \t]*)?/.exec(line)?.[0].length ?? 0;
    for (let at = 0; at <= keyEnd && at < line.length; at++)
      if (this.separators.includes(line[at])) return isUrl(line, at) ? -1 : at;
    return -1;
  }

  /** Drops what an editor's template leaves at the end: comments, empty lines, a list of conflicts, all below scissors. */
  private withoutFooter(all: Bytes[]): Bytes[] {
    const scissors = all.indexOf(this.comment + SCISSORS);
    const lines = scissors < 0 ? all : all.slice(0, scissors);
    let [kept, inConflicts] = [1, false];
    lines.forEach((line, i) => {
      inConflicts ||= line === 'Conflicts:\n';
      if (this.isComment(line) || line === '\n' || line === 'Conflicts:\n' || (inConflicts && line.startsWith('\t')))
        return;
      [kept, inConflicts] = [i + 1, false];
    });
    return lines.slice(0, kept);
  }
}
