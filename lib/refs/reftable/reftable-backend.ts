import type { Bytes } from '../../base/bytes';
import type { HashAlgorithm } from '../../base/object-id';
import { MergedCursor } from '../merged-cursor';
import { subtract, withPrefix } from '../name-range';
import { RangeReader } from '../range-reader';
import type { RefBackend, RefCursor, ReflogEntry, StoredRef } from '../ref';
import type { RefDirectories } from '../ref-directories';
import { isPerWorktree } from '../ref-name';
import { Stack } from './stack';

/** Refs in reftables: one stack that worktrees share, and one more for each linked worktree. */
export class ReftableBackend implements RefBackend {
  private readonly stacks = new Map<Bytes, Stack>();

  constructor(
    private readonly hash: HashAlgorithm,
    private readonly directories: RefDirectories,
  ) {}

  read(name: Bytes): StoredRef | undefined {
    const [directory, localName] = this.directories.locate(name);
    return this.stack(directory).read(localName);
  }

  cursor(): RefCursor {
    const { own, shared } = this.directories;
    const common = this.stack(shared).cursor();
    return own === shared ? common : new MergedCursor([withoutPerWorktreeRefs(common), this.stack(own).cursor()]);
  }

  reflog(name: Bytes): ReflogEntry[] | undefined {
    const [directory, localName] = this.directories.locate(name);
    return this.stack(directory).reflog(localName);
  }

  roughCount(): number {
    return this.stack(this.directories.shared).roughCount();
  }

  previewCursor(): RefCursor {
    return this.cursor();
  }

  topLevelNames(): Bytes[] {
    const outside = subtract([withPrefix('')], [withPrefix('refs/')]);
    return Array.from(new RangeReader(this.cursor(), outside), ({ name }) => name.split('/')[0]);
  }

  close(): void {
    for (const stack of this.stacks.values()) stack.close();
    this.stacks.clear();
  }

  private stack(directory: Bytes): Stack {
    const stack = this.stacks.get(directory) ?? new Stack(`${directory}/reftable`, this.hash);
    this.stacks.set(directory, stack);
    return stack;
  }
}

/** Hides refs such as HEAD and `refs/bisect/*` in the shared stack, where they belong to the main worktree. */
function withoutPerWorktreeRefs(cursor: RefCursor): RefCursor {
  return {
    seek(range) {
      cursor.seek(range);
    },
    next() {
      let ref = cursor.next();
      while (ref && isPerWorktree(ref.name)) ref = cursor.next();
      return ref;
    },
  };
}
