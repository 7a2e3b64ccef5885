import type { Bytes } from '../base/bytes';
import { emptyId } from '../base/object-id';
import type { Commit } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { ObjectStore } from '../objects/object-store';
import type { Host } from '../system/host';
import { FileMerges } from './file-merge';
import { Lacks } from './lacks';
import { Trees } from './trees';
import { directoryVersion, type Version } from './version';

/** What the questions about content share in one repository. */
export class Contents {
  readonly trees: Trees;
  readonly files: FileMerges;
  readonly lacks: Lacks;

  constructor(
    readonly host: Host,
    objects: ObjectStore,
    mergesByLines: (path: Bytes) => boolean,
  ) {
    this.trees = new Trees(objects);
    this.files = new FileMerges(objects, mergesByLines);
    this.lacks = new Lacks(host);
  }
}

export function treeOf(commits: Commits, commit: Commit): Version {
  commits.load(commit);
  return directoryVersion(commits.treeOf(commit, emptyId(commits.hash)));
}
