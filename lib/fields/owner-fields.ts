// Whose branch it is. The last commit is often by a reviewer or a bot, so all the branch's own commits count.
import { type Bytes, encodeText } from '../base/bytes';
import { groupBy } from '../base/group-by';
import { toHex } from '../base/object-id';
import { memoized } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { pinnedBase } from './bases';
import type { FieldDefinition, FieldFamily } from './field';
import { mergeBasesIn } from './landings';
import { ObjectView } from './object-view';
import { emailIn, identityIn, mailmapIn, nameIn } from './person-fields';
import type { Row } from './row';
import type { Scope } from './scope';

export const OWNER_FIELDS: FieldFamily = {
  owner: ownerField('Who wrote most of the commits that <base>, or else the default branch, lacks.', nameIn),
  owneremail: ownerField("The owner's address, in angle brackets.", (identity) => emailIn(identity, [])),
};

function ownerField(help: string, pick: (identity: Bytes) => Bytes): FieldDefinition {
  return {
    help: `${help} Not in Git.`,
    modifiers: ['<base>'],
    loads: 'ref',
    compile({ argument }, scope) {
      const ownerOf = ownersAgainst(argument, scope);
      return {
        text(row) {
          const identity = ownerOf(row);
          return identity && pick(identity);
        },
      };
    },
  };
}

/** Gives `Name <address>` in UTF-8, after the mailmap. As in `git shortlog`, one name is one person. */
function ownersAgainst(given: Bytes | undefined, scope: Scope): (row: Row) => Bytes | undefined {
  const base = pinnedBase('owner', given, scope);
  scope.hasOwnHistoryField = true;
  return scope.memoize(`owners ${toHex(base)}`, () =>
    scope.question((walks) => {
      const { commits } = walks;
      const { ancestry } = commits;
      const bases = mergeBasesIn(scope, walks, commits.number(base));
      let asking: Row;
      const authorOf = memoized((commit: Commit): Bytes => {
        const object = new ObjectView(scope.repository, asking.ref, commits.idOf(commit));
        const identity = /^[^\n]*>/.exec(identityIn(object, 'author') ?? '')?.[0] ?? '';
        return mailmapIn(scope).apply(encodeText(object.decode(identity)));
      });
      const ownerOf = memoized((tip: Commit): Bytes | undefined => {
        const latestFirst = bases
          .ownCommitsOf(tip)
          .filter((commit) => ancestry.parentsOf(commit).length <= 1)
          .sort((a, b) => ancestry.date(b) - ancestry.date(a));
        const people = [...groupBy(latestFirst.map(authorOf), nameIn).values()];
        return people.sort((a, b) => b.length - a.length).at(0)?.[0];
      });
      return (row: Row) => {
        const tip = (asking = row).commitIn(commits);
        return tip === NO_COMMIT || bases.isShared(tip) ? undefined : ownerOf(tip);
      };
    }),
  );
}
