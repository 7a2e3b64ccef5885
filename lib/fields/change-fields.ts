// How a ref differs from the saved list of --changed-from.
import { FormatError } from '../../format/format-error';
import type { AtomName } from '../../format/template-parser';
import type { Bytes } from '../base/bytes';
import { unlessMissing } from '../base/failures';
import type { ObjectId } from '../base/object-id';
import { NO_COMMIT } from '../history/ancestry';
import { DivergenceCounter } from '../history/walks/divergence';
import { MergeBases } from '../history/walks/merge-bases';
import { ObjectType } from '../objects/object-type';
import { peel } from '../objects/tag';
import { DELETED, type Ref, SAVED } from '../refs/ref';
import { type Field, type FieldDefinition, type FieldFamily, refuseArgument } from './field';
import { compileIdShape, ID_MODIFIERS } from './object-fields';
import type { Row } from './row';
import type { Scope } from './scope';

const STATUSES = ['created', 'moved', 'deleted'] as const;

const statusOf = ({ flags }: Ref): (typeof STATUSES)[number] =>
  flags & DELETED ? 'deleted' : flags & SAVED ? 'moved' : 'created';

export const CHANGE_FIELDS: FieldFamily = {
  status: changeField({
    help: `Under --changed-from, one of ${STATUSES.join(', ')}.`,
    words: STATUSES,
    compile(atom) {
      refuseArgument(atom);
      return { text: ({ ref }) => statusOf(ref) };
    },
  }),
  oldobjectname: changeField({
    help: 'Under --changed-from, the id in the saved list.',
    modifiers: ID_MODIFIERS,
    role: 'id',
    compile(atom, scope) {
      const show = compileIdShape(atom, scope);
      return { text: ({ ref }) => (ref.flags & SAVED ? show(ref.oldId) : undefined) };
    },
  }),
  forced: changeField({
    help: 'Under --changed-from, whether the ref has moved to a commit that lacks the old one; ? if that is not known.',
    type: 'boolean',
    compile: compileForced,
  }),
};

function changeField({ help, compile, ...rest }: Omit<FieldDefinition, 'loads'>): FieldDefinition {
  return {
    ...rest,
    help: `${help} Not in Git.`,
    loads: 'ref',
    compile(atom, scope) {
      if (!scope.options.listsChanges) throw new FormatError(`%(${atom.name}) needs --changed-from`);
      return compile(atom, scope);
    },
  };
}

function compileForced(atom: AtomName, scope: Scope): Field {
  refuseArgument(atom);
  const { repository } = scope;
  const ask = repository.isOnlyList ? () => 'a list of refs has no history' : forcedOrWhyNot(scope);
  const value = (row: Row): boolean | null => {
    const answer = statusOf(row.ref) === 'moved' && ask(row);
    if (typeof answer === 'boolean') return answer;
    repository.warnOnce(
      `cannot tell whether ${row.ref.name} was forced: ${answer}; other refs may be in doubt too`,
      'forced',
    );
    return null;
  };
  return {
    value,
    text(row) {
      const isForced = value(row);
      return isForced === null ? '?' : isForced ? 'true' : '';
    },
  };
}

function forcedOrWhyNot(scope: Scope): (row: Row) => boolean | Bytes {
  const { repository } = scope;
  const existing = (id: ObjectId): ObjectId | undefined => {
    const peeled = peel(repository.objects, id);
    return peeled && repository.objects.typeOf(peeled) !== ObjectType.Missing ? peeled : undefined;
  };
  return scope.question((walks) => {
    const counter = new DivergenceCounter(walks);
    return ({ ref }: Row) => {
      const [oldId, newId] = [existing(ref.oldId), existing(ref.id)];
      if (!oldId || !newId) return `its ${oldId ? 'new' : 'old'} object is not in this repository`;
      const [before, after] = [oldId, newId].map((id) => walks.commits.commitOf(id));
      if (before === NO_COMMIT || after === NO_COMMIT) return true;
      const counts = unlessMissing(() => counter.count(before, after));
      // A garbage collection may have removed a part of the old history.
      if (!counts) return 'a part of its history is not in this repository';
      if (counts.ahead === 0) return false;
      const mayBeHidden = repository.grafts.isShallow && new MergeBases(walks, before).with(after) === null;
      return !mayBeHidden || 'this shallow clone ends before the histories meet';
    };
  });
}
