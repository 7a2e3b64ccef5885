import { beforeNul, type Bytes, lowerCase, trim, trimEnd } from '../base/bytes';
import { ObjectType } from '../objects/object-type';
import { asPath, asString } from '../setup/config';
import { linkStat } from '../system/files';
import type { Host } from '../system/host';
import { obstacleTo, readOptional } from '../system/obstacles';
import { resolveFrom } from '../system/paths';
import type { Repository } from './repository';
import { resolveRevision } from './revisions/revision';

interface Identity {
  name?: Bytes | undefined;
  email?: Bytes | undefined;
}

/** Canonical names and addresses. */
export class Mailmap {
  /** By lower-cased address, followed by a newline and the name where an entry asks for both. */
  private readonly identities = new Map<Bytes, Identity>();

  constructor(repository: Repository) {
    const { config, host, layout } = repository;
    const inWorkTree = `${layout.runDir}/.mailmap`;
    if (!layout.isBare && linkStat(inWorkTree)?.isSymbolicLink())
      host.report('error', 'unable to open mailmap at .mailmap: Too many levels of symbolic links');
    else if (!layout.isBare) this.read(readMailmap(host, inWorkTree, '.mailmap'));

    const blob = config.get('mailmap.blob', asString) ?? (layout.isBare ? 'HEAD:.mailmap' : undefined);
    if (blob !== undefined) this.read(readBlob(repository, blob));
    const file = config.get('mailmap.file', (entry) => asPath(entry, host, layout.runDir));
    if (file) this.read(readMailmap(host, resolveFrom(layout.runDir, file), file));
  }

  /** Rewrites the `Name <address>` that `text` starts with. */
  apply(text: Bytes): Bytes {
    return text.replace(/^([^<\n]*)<([^>\n]*)>/, (original, padded: Bytes, email: Bytes) => {
      const name = trimEnd(padded);
      const mapped = this.identities.get(lowerCase(`${email}\n${name}`)) ?? this.identities.get(lowerCase(email));
      return mapped && (mapped.name ?? mapped.email) ? `${mapped.name ?? name} <${mapped.email ?? email}>` : original;
    });
  }

  private read(text: Bytes = ''): void {
    for (const line of text.split('\n')) {
      const match = line.startsWith('#') ? null : /^([^<]*)<([^>]+)>(?:([^<]*)<([^>]*)>)?/.exec(beforeNul(line));
      if (!match) continue;
      const [, properName = '', firstEmail = '', oldName = '', oldEmail] = match as (Bytes | undefined)[];
      const [name, email] = [trim(properName) || undefined, oldEmail === undefined ? undefined : firstEmail];
      const address = lowerCase(oldEmail ?? firstEmail);
      if (trim(oldName)) this.identities.set(`${address}\n${lowerCase(trim(oldName))}`, { name, email });
      else {
        const earlier = this.identities.get(address);
        this.identities.set(address, { name: name ?? earlier?.name, email: email ?? earlier?.email });
      }
    }
  }
}

/** A directory reads as empty, as in Git. */
function readMailmap(host: Host, path: Bytes, shownPath: Bytes): Bytes | undefined {
  const obstacle = obstacleTo('read', path);
  if (obstacle && obstacle.code !== 'ENOENT')
    host.report('error', `unable to open mailmap at ${shownPath}: ${obstacle.reason}`);
  return obstacle ? undefined : readOptional(path);
}

function readBlob(repository: Repository, revision: Bytes): Bytes | undefined {
  const id = resolveRevision(repository, revision);
  const object = id && repository.objects.read(id);
  if (object?.type === ObjectType.Blob) return beforeNul(object.content.toString('latin1'));
  if (id)
    repository.host.report(
      'error',
      `${object ? 'mailmap is not a blob:' : 'unable to read mailmap object at'} ${revision}`,
    );
  return undefined;
}
