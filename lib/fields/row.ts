import { fatal } from '../base/failures';
import { type ObjectId, toHex } from '../base/object-id';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { ObjectType, TYPE_NAMES } from '../objects/object-type';
import { liesAboutTarget, peel, tagChain } from '../objects/tag';
import { DELETED, PEELED, Ref } from '../refs/ref';
import type { Repository } from '../repository/repository';
import { ObjectView } from './object-view';

/** The ref that filters and fields are looking at, and what is known of its object. The same `Row` serves every ref. */
export class Row {
  ref: Ref;
  readonly object: ObjectView;
  private readonly target: ObjectView;
  private isTargetShown = false;
  private commit: Commit = NO_COMMIT;
  private numberedBy: Commits | undefined;
  private readonly reportedTags = new Set<string>();

  constructor(private readonly repository: Repository) {
    this.ref = new Ref(repository.layout.hash);
    this.object = new ObjectView(repository, this.ref, this.ref.id);
    this.target = new ObjectView(repository, this.ref, this.ref.id);
  }

  show(ref: Ref): this {
    this.ref = ref;
    this.object.show(ref, ref.id);
    this.isTargetShown = false;
    this.numberedBy = undefined;
    return this;
  }

  /** Whether only the saved list of --changed-from has the ref, which then has no object. */
  get isDeleted(): boolean {
    return (this.ref.flags & DELETED) !== 0;
  }

  /** What a tag finally leads to; undefined if the ref's object is not a tag. */
  get peeled(): ObjectView | undefined {
    if (this.object.type !== ObjectType.Tag) return undefined;
    if (!this.isTargetShown)
      this.target.show(this.ref, this.ref.flags & PEELED ? this.ref.peeled : this.peelStrictly());
    this.isTargetShown = true;
    return this.target;
  }

  /** What the ref finally leads to, going by its objects alone. */
  get peeledId(): ObjectId | undefined {
    return peel(this.repository.objects, this.ref.id);
  }

  /** The commit that the ref finally leads to, or NO_COMMIT. */
  commitIn(commits: Commits): Commit {
    if (this.numberedBy !== commits) {
      const direct = commits.commitOf(this.ref.id);
      this.commit = direct === NO_COMMIT ? this.findTaggedCommit(commits) : direct;
      this.numberedBy = commits;
    }
    return this.commit;
  }

  /** A tag that lies about its target's type leads to no commit. */
  private findTaggedCommit(commits: Commits): Commit {
    const { objects, host } = this.repository;
    const chain = tagChain(objects, this.ref.id) ?? [];
    const last = chain.at(-1);
    const commit = last ? commits.commitOf(last.target) : NO_COMMIT;
    const claimsCommit = last?.targetType === ObjectType.Commit;
    if (!last || claimsCommit === (commit !== NO_COMMIT)) return commit;

    const [tag, target] = [toHex(chain.at(-2)?.target ?? this.ref.id), toHex(last.target)];
    if (!liesAboutTarget(objects, last) || this.reportedTags.has(tag)) return NO_COMMIT;
    this.reportedTags.add(tag);
    if (claimsCommit) host.report('error', `Object ${target} not a commit`);
    else {
      host.report('error', `object ${target} is a commit, not a ${TYPE_NAMES[last.targetType]}`);
      host.report('error', `bad tag pointer to ${target} in ${tag}`);
    }
    return NO_COMMIT;
  }

  private peelStrictly(): ObjectId {
    const { objects } = this.repository;
    const { target, targetType } = tagChain(objects, this.ref.id)?.at(-1) ?? this.object.tag;
    const type = objects.typeOf(target);
    if (type === ObjectType.Missing)
      throw fatal('MISSING_OBJECT', 'bad tag', `missing object ${toHex(target)} for ${this.ref.name}`);
    if (type === targetType && type !== ObjectType.Tag) return target;
    const lie = `object ${toHex(target)} is a ${TYPE_NAMES[targetType]}, not a ${TYPE_NAMES[type]}`;
    throw fatal('DAMAGED_FILE', 'bad tag', type === targetType ? undefined : lie);
  }
}
