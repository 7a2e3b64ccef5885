import type { Bytes } from '../base/bytes';
import type { Layout } from '../setup/layout';
import { baseName, canonicalPath, resolveFrom } from '../system/paths';
import { isPerWorktree } from './ref-name';

/** Which directory holds a ref: the one that worktrees share, this worktree's, or another's. */
export class RefDirectories {
  readonly shared: Bytes;
  readonly own: Bytes;

  constructor({ gitDir, commonDir, refStorage: { directory } }: Layout) {
    this.shared = directory === undefined ? commonDir : canonicalPath(resolveFrom(commonDir, directory));
    if (gitDir === commonDir) this.own = this.shared;
    else this.own = directory === undefined ? gitDir : `${this.shared}/worktrees/${baseName(gitDir)}`;
  }

  locate(name: Bytes): [directory: Bytes, name: Bytes] {
    const qualified = name.startsWith('refs/') ? null : /^(?:main-worktree|(worktrees\/[^/]+))\/([^]+)/.exec(name);
    if (qualified && isPerWorktree(qualified[2]))
      return [qualified[1] ? `${this.shared}/${qualified[1]}` : this.shared, qualified[2]];
    return [this.own !== this.shared && isPerWorktree(name) ? this.own : this.shared, name];
  }
}
