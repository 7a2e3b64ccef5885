// Shows a listing in a pager, which is chosen by Git's variables and keys. Git pages `branch` and `tag` by default, but
// a script that runs refsift on a terminal must not come to wait for a key, so only the overview does that here.
import type { Bytes } from '../base/bytes';
import { quietly } from '../base/failures';
import { parseBoolean } from '../base/numbers';
import { withRepository } from '../repository/questions';
import { commandOf } from '../select/view';
import { asBoolean, asString, type Config } from '../setup/config';
import { ConfigLoader } from '../setup/config-files';
import { runOnTerminal } from '../system/subprocess';
import type { Request } from './request';
import type { Session } from './session';

const USUAL_PAGER = 'less';
/** What Git sets for a pager, unless the user has. `less` then shows colour, and quits at once if one screen is enough. */
const PAGER_VARIABLES = { LESS: 'FRX', LV: '-c' };

export interface Pager {
  refusesColor: boolean;
  /** Keeps the chunk for `show`. */
  print: (chunk: Buffer) => void;
  /** Returns when the reader has left the pager. */
  show: () => void;
}

export function pagerFor(session: Session, request: Request): Pager | undefined {
  const { host, paginates } = session;
  const command = request.isOverview ? 'overview' : commandOf(request.query.view);
  if (!(paginates ?? command) || !host.isTerminal()) return undefined;
  const config = configFor(session, request);
  const own = command && config.get(`pager.${command}`, ({ value = 'true' }) => parseBoolean(value) ?? value);
  if (!(paginates ?? own ?? request.isOverview)) return undefined;
  const configured = typeof own === 'string' ? own : config.get('core.pager', asString);
  const chosen = host.env('GIT_PAGER') ?? configured ?? host.env('PAGER');
  if (chosen === '' || chosen === 'cat') return undefined;

  const chunks: Buffer[] = [];
  return {
    refusesColor: config.get('color.pager', asBoolean) === false,
    print: (chunk) => chunks.push(Buffer.from(chunk)),
    show() {
      showIn(chosen, Buffer.concat(chunks), session);
    },
  };
}

/** The listing itself reports what is wrong with the repository. */
function configFor(session: Session, { globs, refsFrom }: Request): Config {
  const { settings } = session;
  const host = { ...session.host, report: () => undefined };
  const read = (): Config => withRepository({ host, settings, usesCache: false }, undefined, ({ config }) => config);
  return (
    (globs.length === 0 && refsFrom === undefined ? quietly(read) : undefined) ??
    new ConfigLoader(host, settings).load()
  );
}

function showIn(chosen: Bytes | undefined, output: Buffer, session: Session): void {
  if (output.length === 0) return;
  session.terminal.clearProgress();
  const env = { ...PAGER_VARIABLES, ...session.host.childEnv(), GIT_PAGER_IN_USE: 'true' };
  if (runOnTerminal(chosen ?? USUAL_PAGER, output, env)) return;
  if (chosen !== undefined) session.host.report('warning', `cannot run the pager '${chosen}'`);
  session.print(output);
}
