// The attributes of a path, as gitattributes(5) describes them.
import { type AttributeValue, parseAttribute } from '../base/attribute';
import { afterPrefix, type Bytes, withoutByteOrderMark } from '../base/bytes';
import { withoutCEscapes } from '../base/c-escapes';
import { quietly } from '../base/failures';
import { memoized } from '../base/once';
import { nameOf, parentOf } from '../base/tree-path';
import { compileGlob } from '../base/wildmatch';
import { findInTree } from '../objects/tree';
import { asBoolean, asPath, asString } from '../setup/config';
import { userConfigPath } from '../setup/config-files';
import { linkStat, readText } from '../system/files';
import { envFlag } from '../system/host';
import { resolveFrom } from '../system/paths';
import type { Repository } from './repository';
import { resolveRevision } from './revisions/revision';

interface Rule {
  matches: (path: Bytes) => boolean;
  attributes: Bytes[];
}

/** Git passes over a whole line that is longer, or that has a word which is no attribute, such as the `#` of a comment. */
const LONGEST_LINE = 2047;
const ATTRIBUTE = /^[-!]?(?!builtin_)[\w.][\w.-]*(=|$)/;

export class Attributes {
  private readonly macros = new Map([['binary', ['-diff', '-merge', '-text']]]);
  private readonly lowest: Rule[];
  private readonly highest: Rule[];
  private readonly sourceTree: Bytes | undefined;
  /** The rules of a directory and of those around it, outermost first. Its path ends in a slash, unless it is the root. */
  private readonly rulesWithin = memoized((directory: Bytes): Rule[] => [
    ...(directory ? this.rulesWithin(parentOf(directory)) : this.lowest),
    ...this.parse(this.read(`${directory}.gitattributes`), directory),
  ]);

  constructor(private readonly repository: Repository) {
    const { host, config, layout } = repository;
    const chosen = config.get('core.attributesfile', (entry) => asPath(entry, host, layout.runDir));
    const system = envFlag(host, 'GIT_ATTR_NOSYSTEM') ? undefined : '/etc/gitattributes';
    const rulesIn = (path: Bytes | undefined): Rule[] =>
      this.parse(path && quietly(() => readText(resolveFrom(layout.runDir, path))), '');
    this.sourceTree = host.env('GIT_ATTR_SOURCE') ?? config.get('attr.tree', asString);
    this.lowest = [system, chosen ?? userConfigPath(host, 'attributes')].flatMap(rulesIn);
    this.rulesWithin('');
    this.highest = rulesIn(`${layout.commonDir}/info/attributes`);
  }

  of(path: Bytes): Map<Bytes, AttributeValue> {
    const rules = [...this.rulesWithin(parentOf(path)), ...this.highest];
    const values = new Map<Bytes, AttributeValue>();
    // The last word on an attribute counts, so this goes backwards. A macro has its effect only if that word sets it.
    const apply = (words: Bytes[]): void => {
      for (const [name, value] of words.map(parseAttribute).reverse()) {
        if (values.has(name)) continue;
        values.set(name, value);
        if (value === true) apply(this.macros.get(name) ?? []);
      }
    };
    apply(rules.filter(({ matches }) => matches(path)).flatMap(({ attributes }) => attributes));
    return values;
  }

  private read(path: Bytes): Bytes | undefined {
    const { repository, sourceTree } = this;
    return sourceTree === undefined ? readInWorkTree(repository, path) : readInTree(repository, sourceTree, path);
  }

  private parse(text: Bytes | undefined, directory: Bytes): Rule[] {
    return withoutByteOrderMark(text ?? '')
      .split('\n')
      .flatMap((line) => {
        const [pattern = '#', ...attributes] = line.match(/"(\\.|[^\\"])*"|[^ \t\r]+/g) ?? [];
        if (line.length > LONGEST_LINE || !attributes.every((word) => ATTRIBUTE.test(word))) return [];
        const macro = afterPrefix(pattern, '[attr]');
        if (macro !== undefined && directory === '') this.macros.set(macro, attributes);
        if (macro !== undefined || /^[#!]/.test(pattern)) return [];
        return { attributes, matches: this.matcherFor(unquote(pattern), directory) };
      });
  }

  /** A pattern with no slash matches a name at any depth. */
  private matcherFor(pattern: Bytes, directory: Bytes): Rule['matches'] {
    const ignoreCase = this.repository.config.get('core.ignorecase', asBoolean) ?? false;
    const glob = compileGlob(pattern.replace(/^\//, ''), { pathname: true, ignoreCase });
    return (path) => glob(pattern.includes('/') ? path.slice(directory.length) : nameOf(path));
  }
}

/** Like Git, this follows no symbolic link. */
export function readInWorkTree({ layout }: Repository, path: Bytes): Bytes | undefined {
  const isInside = !layout.isBare && !`/${path}`.includes('/../');
  const file = `${layout.runDir}/${path}`;
  return isInside ? quietly(() => (linkStat(file)?.isFile() ? readText(file) : undefined)) : undefined;
}

export function readInTree(repository: Repository, revision: Bytes, path: Bytes): Bytes | undefined {
  const root = quietly(() => resolveRevision(repository, `${revision}^{tree}`));
  const blob = root && findInTree(repository.objects, root, path);
  return blob && repository.objects.readText(blob);
}

const unquote = (pattern: Bytes): Bytes => (/^".*"$/s.test(pattern) ? withoutCEscapes(pattern.slice(1, -1)) : pattern);
