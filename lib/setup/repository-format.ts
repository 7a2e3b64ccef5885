import { type Bytes, splitOnce } from '../base/bytes';
import { fatal } from '../base/failures';
import { type HashAlgorithm, SHA1, SHA256 } from '../base/object-id';
import type { Host } from '../system/host';
import { asBoolean, asInteger, asString, type Config, keyOf } from './config';
import type { ConfigEntry } from './config-parser';

export interface RefStorage {
  format: 'files' | 'reftable';
  /** Where the refs are kept, if not in the Git directory. */
  directory: Bytes | undefined;
}

export interface RepositoryFormat {
  hash: HashAlgorithm;
  refStorage: RefStorage;
  hasWorktreeConfig: boolean;
}

const EXTENSIONS_OF_VERSION_0 = ['noop', 'preciousobjects', 'partialclone', 'worktreeconfig'];
const EXTENSIONS_OF_VERSION_1 = [
  ...['noop-v1', 'objectformat', 'compatobjectformat', 'refstorage', 'relativeworktrees', 'submodulepathconfig'],
];

/** `config` is the repository's own file, without its includes. */
export function readRepositoryFormat(host: Host, config: Config): RepositoryFormat {
  const hash = config.get(
    'extensions.objectformat',
    (entry) => [SHA1, SHA256].find(({ name }) => name === asString(entry)) ?? reject(entry),
  );
  const recorded = config.get('extensions.refstorage', (entry) => parseRefStorage(asString(entry)) ?? reject(entry));
  const version = config.get('core.repositoryformatversion', asInteger) ?? -1;
  checkExtensions(version, config);

  const uri = host.env('GIT_REFERENCE_BACKEND');
  const chosen = uri === undefined ? undefined : parseRefStorage(uri);
  if (uri !== undefined && !chosen)
    throw fatal('UNSUPPORTED_REPOSITORY', `unknown ref storage format: '${splitOnce(uri, '://')[0]}'`);
  const hasFormat = version >= 0;
  return {
    hash: (hasFormat ? hash : undefined) ?? SHA1,
    refStorage: chosen ?? (hasFormat ? recorded : undefined) ?? { format: 'files', directory: undefined },
    hasWorktreeConfig: hasFormat && (config.get('extensions.worktreeconfig', asBoolean) ?? false),
  };
}

function parseRefStorage(uri: Bytes): RefStorage | undefined {
  const [format, directory] = splitOnce(uri, '://');
  return format === 'files' || format === 'reftable' ? { format, directory } : undefined;
}

function reject(entry: ConfigEntry): never {
  const place = `line ${entry.origin?.line() ?? 0} in file ${entry.origin?.file ?? ''}`;
  throw fatal(
    'UNSUPPORTED_REPOSITORY',
    `bad config ${place}`,
    `invalid value for '${keyOf(entry)}': '${asString(entry)}'`,
  );
}

function checkExtensions(version: number, config: Config): void {
  if (version > 1) throw fatal('UNSUPPORTED_REPOSITORY', `Expected git repo version <= 1, found ${version}`);
  const names = config
    .section('extensions')
    .map((entry) => keyOf(entry).slice('extensions.'.length))
    .filter((name) => !EXTENSIONS_OF_VERSION_0.includes(name));
  const refused = names.filter((name) => version === (EXTENSIONS_OF_VERSION_1.includes(name) ? 0 : 1));
  if (refused.length === 0) return;
  const kind = version === 0 ? 'repo version is 0, but v1-only' : 'unknown repository';
  const list = refused.map((name) => `\n\t${name}`).join('');
  throw fatal('UNSUPPORTED_REPOSITORY', `${kind} extension${refused.length > 1 ? 's' : ''} found:${list}`);
}
