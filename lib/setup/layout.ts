import { afterPrefix, type Bytes } from '../../format/bytes';
import type { Host } from '../base/host';
import { canonicalPath, resolveFrom } from '../base/paths';
import { asBoolean, asString, Config } from './config';
import { type ConfigFile, readConfigFile } from './config-files';
import { commonDirectory, discover } from './discovery';
import { readRepositoryFormat, type RepositoryFormat } from './repository-format';

/** Where the parts of a repository are. All paths are absolute. */
export interface Layout extends RepositoryFormat {
  gitDir: Bytes;
  commonDir: Bytes;
  objectDir: Bytes;
  isBare: boolean;
  /** Where Git would be running, and so what relative paths in config start from: the top of the work tree, mostly. */
  runDir: Bytes;
  /** The current directory within the work tree, with a final slash; undefined outside one. */
  prefix: Bytes | undefined;
  configFiles: ConfigFile[];
  /** A path as Git's messages would give it. */
  show: (path: Bytes) => Bytes;
}

export function findLayout(host: Host, trustedConfig: () => Config): Layout {
  const { gitDir, shownGitDir, impliedWorkTree } = discover(host, trustedConfig);
  const commonDir = commonDirectory(host, gitDir);
  const show = (path: Bytes): Bytes => (path.startsWith(`${gitDir}/`) ? shownGitDir + path.slice(gitDir.length) : path);
  const read = (path: Bytes): ConfigFile => readConfigFile(path, show(path));

  const configFiles = [read(`${commonDir}/config`)];
  const format = readRepositoryFormat(host, new Config(configFiles[0].blocks));
  if (format.hasWorktreeConfig) configFiles.push(read(`${gitDir}/config.worktree`));

  // In a linked worktree the shared config describes the main one.
  const describesThisTree = commonDir === gitDir || format.hasWorktreeConfig;
  const core = new Config(describesThisTree ? configFiles.flatMap((file) => file.blocks) : []);
  const [bare, configured] = [core.get('core.bare', asBoolean), core.get('core.worktree', asString)];
  const chosen = host.env('GIT_WORK_TREE');
  if (chosen === undefined && bare && configured !== undefined)
    host.report('warning', 'core.bare and core.worktree do not make sense');
  const real = (from: Bytes, path: Bytes | undefined): Bytes | undefined =>
    path && canonicalPath(resolveFrom(from, path));
  const workTree = real(host.cwd, chosen) ?? (bare ? undefined : (real(gitDir, configured) ?? impliedWorkTree));

  const prefix = workTree && afterPrefix(resolveFrom(host.cwd, ''), resolveFrom(workTree, ''));
  const runDir = workTree && prefix !== undefined ? workTree : host.cwd;
  const objectDir = resolveFrom(runDir, host.env('GIT_OBJECT_DIRECTORY') ?? `${commonDir}/objects`);
  return {
    gitDir,
    commonDir,
    objectDir,
    isBare: bare !== false && !workTree,
    runDir,
    prefix,
    configFiles,
    show,
    ...format,
  };
}
