import { fatal } from '../base/failures';
import { type ObjectId, toHex } from '../base/object-id';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { History } from '../history/history';
import { ObjectType, TYPE_NAMES } from '../objects/object-type';
import { peel, tagChain } from '../objects/tag';
import { NOT_A_TAG, PEELED, Ref } from '../refs/ref';
import type { Repository } from '../repository/repository';
import { ObjectView } from './object-view';

const NOT_LOOKED_UP = -2;

/** The ref that filters and fields are looking at, with what has been found out about it. One is reused for all refs. */
export class Row {
  ref: Ref;
  readonly object: ObjectView;
  private readonly target: ObjectView;
  private isTargetShown = false;
  private knownCommit: Commit = NOT_LOOKED_UP;
  private history: History | undefined;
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
    this.knownCommit = NOT_LOOKED_UP;
    return this;
  }

  /** What a tag finally leads to; undefined if the ref's object is not a tag. */
  get peeled(): ObjectView | undefined {
    if (this.object.type !== ObjectType.Tag) return undefined;
    if (!this.isTargetShown)
      this.target.show(this.ref, this.ref.flags & PEELED ? this.ref.peeled : this.peelStrictly());
    this.isTargetShown = true;
    return this.target;
  }

  /** What the ref finally leads to, going by the ref store's word where it has one. */
  get finalId(): ObjectId | undefined {
    const { ref } = this;
    const { objects } = this.repository;
    if (objects.replacements || !(ref.flags & (PEELED | NOT_A_TAG))) return peel(objects, ref.id);
    if (ref.flags & NOT_A_TAG) return ref.id;
    return objects.has(ref.id) ? ref.peeled : undefined;
  }

  /** The commit that the ref finally leads to, or NO_COMMIT. */
  get commit(): Commit {
    if (this.knownCommit === NOT_LOOKED_UP) this.knownCommit = this.findCommit();
    return this.knownCommit;
  }

  private findCommit(): Commit {
    const history = (this.history ??= this.repository.history);
    const { id, flags } = this.ref;
    const direct = flags & PEELED ? NO_COMMIT : history.commitOf(id);
    if (direct !== NO_COMMIT) return direct;
    const target = flags & PEELED ? this.finalId : this.peelToClaimedCommit();
    return target ? history.commitOf(target) : NO_COMMIT;
  }

  /** A tag that calls a commit something else leads to none. */
  private peelToClaimedCommit(): ObjectId | undefined {
    const { objects, host } = this.repository;
    const chain = tagChain(objects, this.ref.id) ?? [];
    const last = chain.at(-1);
    if (!last || last.targetType === ObjectType.Commit) return last?.target;
    const [tag, target] = [toHex(chain.at(-2)?.target ?? this.ref.id), toHex(last.target)];
    if (objects.typeOf(last.target) === ObjectType.Commit && !this.reportedTags.has(tag)) {
      this.reportedTags.add(tag);
      host.report('error', `object ${target} is a commit, not a ${TYPE_NAMES[last.targetType]}`);
      host.report('error', `bad tag pointer to ${target} in ${tag}`);
    }
    return undefined;
  }

  private peelStrictly(): ObjectId {
    const { objects } = this.repository;
    const chain = tagChain(objects, this.ref.id) ?? [this.object.tag];
    const liar = chain.find(({ target, targetType }) => objects.typeOf(target) !== targetType);
    const { target, targetType } = liar ?? chain[chain.length - 1];
    if (!liar && targetType !== ObjectType.Tag) return target;
    const isMissing = objects.typeOf(target) === ObjectType.Missing;
    const detail = isMissing ? `missing object ${toHex(target)} for ${this.ref.name}` : undefined;
    throw isMissing ? fatal('MISSING_OBJECT', 'bad tag', detail) : fatal('DAMAGED_FILE', 'bad tag');
  }
}
