// Installs other runtimes from conda-forge, for the scripts that check the package under them.
import { spawnSync } from 'node:child_process';

/**
 * Installs the newest package that matches `spec`, such as `deno=2`, into `directory`, and returns the directory.
 * `platform` is conda's name for another system, such as `win-64`.
 */
export function installFromConda(spec, directory, platform) {
  const args = ['create', '--yes', '--prefix', directory, '--override-channels', '--channel', 'conda-forge'];
  if (platform) args.push('--platform', platform);
  const { error, status, stderr } = spawnSync('micromamba', [...args, spec], { encoding: 'utf8' });
  if (error?.code === 'ENOENT') throw new Error(`micromamba is not on the PATH. It is needed to install ${spec}.`);
  if (status !== 0) throw new Error(`micromamba could not install ${spec}:\n${error ?? stderr}`);
  return directory;
}

/** `version` is a release or the start of one, such as `20.19.3` or `22`. */
export const installNode = (version, directory, platform) => installFromConda(`nodejs=${version}`, directory, platform);
