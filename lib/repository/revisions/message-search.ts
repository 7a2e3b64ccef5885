import { beforeNul, type Bytes, splitOnce } from '../../base/bytes';
import type { ObjectId } from '../../base/object-id';
import { compilePosixRegex } from '../../base/posix-regex';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { CommitQueue } from '../../history/walks/commit-queue';
import { peel } from '../../objects/tag';
import type { Repository } from '../repository';

/** The newest commit reachable from `tips` whose message matches. `!-` inverts the pattern, and `!!` is a plain `!`. */
export function searchMessages(
  { objects, history }: Repository,
  tips: ObjectId[],
  pattern: Bytes,
): ObjectId | undefined {
  if (/^!(?![-!])/.test(pattern)) return undefined;
  const isInverted = pattern.startsWith('!-');
  const matches = compilePosixRegex(pattern.replace(/^!-?/, ''));
  if (!matches) return undefined;

  const { commits } = history.walks;
  const queue = new CommitQueue();
  const seen = new Set<Commit>([NO_COMMIT]);
  const enqueue = (commit: Commit): void => {
    if (seen.has(commit)) return;
    seen.add(commit);
    commits.load(commit);
    queue.push(commit, commits.ancestry.date(commit));
  };
  for (const tip of tips) enqueue(commits.commitOf(peel(objects, tip) ?? tip));
  while (queue.size > 0) {
    const commit = queue.pop();
    const id = commits.idOf(commit);
    const [, message] = splitOnce(beforeNul(objects.readText(id) ?? ''), '\n\n');
    if ((message !== undefined && matches(message)) !== isInverted) return id;
    commits.ancestry.parentsOf(commit).forEach(enqueue);
  }
  return undefined;
}
