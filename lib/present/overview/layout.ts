// The overview's columns.
import { paints } from '../../../format/paint';
import { countPainter, drawGrid, GAP, type GridOptions, type Track, widest } from '../../../format/writers/grid';
import { cutEnd } from '../../../format/writers/shortening';
import { plainCounts } from '../../../format/writers/table';
import { isFinished } from '../../branches/verdicts';
import type { TreeRow } from './entries';

export const NEEDS_REBASE = '!';

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
/** Each unit, its length, and the age from which it is used. */
const AGES: [unit: string, seconds: number, from: number][] = [
  ['y', 365 * DAY, 730 * DAY],
  ['mo', 30 * DAY, 60 * DAY],
  ['w', 7 * DAY, 14 * DAY],
  ['d', DAY, DAY],
  ['h', HOUR, HOUR],
  ['m', MINUTE, MINUTE],
];

function ageOf({ secondsOld }: TreeRow): string {
  const age = AGES.find(([, , from]) => secondsOld >= from);
  return age ? `${Math.floor(secondsOld / age[1])}${age[0]}` : 'now';
}

const stateOf = ({ kind, state, conflicts }: TreeRow): string =>
  kind === 'stash' ? kind : state + (conflicts === '?' ? conflicts : '');

/** A stash or a detached HEAD has no branch on a remote. */
const pushOf = ({ kind, push, unpushed }: TreeRow): string => (kind === 'branch' || !unpushed ? push : 'no remote');

const reasonOf = ({ reason, state, conflicts }: TreeRow): string =>
  [reason, state === 'conflicts' && `conflicts in ${conflicts}`].filter(Boolean).join('; ');

/** Reasons are the last column if they fit whole. Otherwise each gets a line below its branch. */
export function drawOverview(rows: TreeRow[], showsReason: boolean, options: GridOptions): string[] {
  const { dim } = paints(options.color);
  const tracks = tracksOf(rows, options);
  const prose = (heading: string, texts: string[]): Track => ({ heading, texts, worth: 0, paint: (text) => dim(text) });
  if (!showsReason)
    return drawGrid(
      [
        ...tracks,
        {
          ...prose(
            'subject',
            rows.map(({ subject }) => subject),
          ),
          narrowest: 24,
        },
      ],
      options,
    ).lines;

  const reasons = rows.map(reasonOf);
  const beside = drawGrid([...tracks, prose('reason', reasons)], options);
  if (beside.dropped.length === 0) return beside.lines;
  return beside.lines.flatMap((line, y) => {
    const reason = y > 0 && reasons[y - 1];
    const margin = ' '.repeat(y > 0 ? rows[y - 1].indent.length + 1 : 0) + GAP + GAP;
    return reason ? [line, dim(cutEnd(margin + reason, options.width, options.glyphs.ellipsis))] : [line];
  });
}

/** A column that would be empty is left out. */
function tracksOf(rows: TreeRow[], { color }: GridOptions): Track[] {
  const { bold, cyan, dim, green, magenta, red, yellow } = paints(color);
  const track = (
    heading: string,
    worth: number,
    textOf: (row: TreeRow) => string,
    style: Partial<Track> = {},
  ): Track => ({
    heading,
    worth,
    texts: rows.map(textOf),
    ...style,
  });
  const paintName = (text: string, y: number): string =>
    (rows[y].marker === '*' ? bold.green : isFinished(rows[y].state) ? dim : cyan)(text);
  const paintState = (text: string): string =>
    (isFinished(text) ? green : text === 'conflicts' ? red : /reverted|unknown|\?/.test(text) ? magenta : String)(text);
  const paintPush = (text: string, y: number): string =>
    (rows[y].unpushed || /\d|diverged/.test(text) ? yellow : dim)(text);
  const bases = [...new Set(rows.flatMap(({ place }) => place.base?.short ?? []))];
  const tracks = [
    track('repository', Infinity, ({ place }) => place.path, { isName: true }),
    track('branch', Infinity, (row) => row.indent + row.label + (row.needsRebase ? ` ${NEEDS_REBASE}` : ''), {
      isName: true,
      paint: paintName,
    }),
    track('state', Infinity, stateOf, { paint: paintState }),
    track('push', 5, pushOf, { paint: paintPush }),
    track('owner', 5, ({ owner }) => owner, { narrowest: 14 }),
    track(`vs ${bases.length === 1 ? bases[0] : 'base'}`, 3, ({ counts }) => (counts ? plainCounts(counts) : '')),
    track('size', 2, ({ size }) => size, { paint: countPainter(color) }),
    track('age', 4, ageOf),
  ];
  return [track('', Infinity, ({ marker }) => marker || ' '), ...tracks.filter(({ texts }) => widest(texts) > 0)];
}
