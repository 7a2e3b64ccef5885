// `refsift overview`: a listing of branches with chosen fields, as a layout for people or as records.
import { asCell } from '../../../format/writers/grid';
import { wrap } from '../../../format/writers/shortening';
import { type Bytes, decodeText, utf8Bytes } from '../../base/bytes';
import { hasBase, namesOfBase } from '../../fields/bases';
import type { Scope } from '../../fields/scope';
import { whyNoDefaultBranch } from '../../repository/default-branch';
import type { Selection } from '../../select/selection';
import type { Host } from '../../system/host';
import { documentFor, gridOptions, type Output } from '../documents';
import type { Presentation, Printer } from '../presentation';
import { asTrees, type Entry, type Place, readEntry } from './entries';
import { compileFacts, factsShown, type OverviewOptions } from './facts';
import { drawOverview } from './layout';
import { summaryOf } from './summary';

export function overviewPrinter(
  options: OverviewOptions,
  presentation: Presentation,
  selection: Selection,
  host: Host,
): Printer {
  const { output } = presentation;
  if (output && output !== 'table') return recordPrinter(options, output, presentation, host);
  const entries: Entry[] = [];
  const places: Place[] = [];
  return {
    begin: () => undefined,
    writerFor(scope) {
      const [facts, place] = [compileFacts(options, scope), placeOf(options, scope)];
      places.push(place);
      return (row) => entries.push(readEntry(facts, place, row, scope.repository.clock.now, options.showsReason));
    },
    end(out) {
      const grid = gridOptions({ ...presentation, hasHeader: true }, host);
      const table =
        entries.length > 0 ? [...drawOverview(asTrees(entries, grid.glyphs), options.showsReason, grid), ''] : [];
      const summary = summaryOf(entries, places, options, selection).flatMap((line) => wrap(asCell(line), grid.width));
      for (const line of [...table, ...summary]) out.text(`${utf8Bytes(line)}\n`);
    },
  };
}

function recordPrinter(options: OverviewOptions, output: Output, presentation: Presentation, host: Host): Printer {
  const shown = factsShown(options);
  const document = documentFor(
    output,
    shown.map((key) => ({ key, role: undefined })),
    'refs',
    presentation,
    host,
  );
  return {
    ...document,
    writerFor(scope) {
      const facts = compileFacts(options, scope);
      if (!hasBase(options.base, scope)) scope.repository.warnOnce(whyNoDefaultBranch(scope.repository));
      return document.recordWriter(shown.map((fact) => facts[fact]));
    },
  };
}

function placeOf({ base }: OverviewOptions, scope: Scope): Place {
  const names = hasBase(base, scope) ? namesOfBase(base, scope) : undefined;
  const shown = (text: Bytes): string => asCell(decodeText(text));
  return {
    path: shown(scope.options.source),
    base: names && { full: shown(names.full), short: shown(names.short) },
    notes: notesOn(scope, names !== undefined).map(shown),
  };
}

function notesOn({ repository }: Scope, isCompared: boolean): Bytes[] {
  const { refs, remotes, grafts } = repository;
  const unborn = refs.resolve('HEAD').id ? undefined : refs.currentBranch();
  const notes = [
    unborn !== undefined && `${unborn} has no commits yet.`,
    !isCompared && unborn === undefined && `Nothing was compared: ${whyNoDefaultBranch(repository)}`,
    remotes.names.length === 0 && 'There is no remote.',
    grafts.isShallow && 'This is a shallow clone, so the counts cover only the fetched history.',
  ];
  return notes.filter((note) => note !== false);
}
