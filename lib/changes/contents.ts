import type { Bytes } from '../base/bytes';
import { emptyId } from '../base/object-id';
import type { Commit } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { ObjectStore } from '../objects/object-store';
import type { Host } from '../system/host';
import { Blobs } from './blobs';
import type { MergeStyle } from './file-merge';
import { FileTests, type TestStyle } from './file-tests';
import { Lacks } from './lacks';
import { Similarity } from './similarity';
import { Trees } from './trees';
import { directoryVersion, type Version } from './version';

interface Setting {
  host: Host;
  objects: ObjectStore;
  isShallow: boolean;
  mergeStyleOf: (path: Bytes) => MergeStyle;
}

/** The readers and caches that all questions about the content of one repository share. */
export interface Contents extends Setting {
  trees: Trees;
  blobs: Blobs;
  files: FileTests;
  /** The same as `mergeStyleOf`, unless a search has put a test of its own in its place. */
  testStyleOf: (path: Bytes) => TestStyle;
  similarity: Similarity;
  lacks: Lacks;
}

export function openContents(setting: Setting): Contents {
  const blobs = new Blobs(setting.objects);
  return {
    ...setting,
    trees: new Trees(setting.objects),
    blobs,
    files: new FileTests(blobs),
    testStyleOf: setting.mergeStyleOf,
    similarity: new Similarity(blobs),
    lacks: new Lacks(setting.host),
  };
}

export function treeOf(commits: Commits, commit: Commit): Version {
  commits.load(commit);
  return directoryVersion(commits.treeOf(commit, emptyId(commits.hash)));
}
