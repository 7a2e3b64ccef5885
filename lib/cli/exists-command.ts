import type { Bytes } from '../base/bytes';
import { fatal, messageOf, systemCode, systemReason } from '../base/failures';
import { refExists, withRepository } from '../repository/questions';
import { type Option, parseOptions } from './option-parser';
import type { Session } from './session';

interface ExistsRequest {
  namespace?: Bytes | undefined;
  isNamespaced?: boolean;
}

export const EXISTS_OPTIONS: Option<ExistsRequest>[] = [
  {
    long: 'in-namespace',
    value: '<name>',
    presence: 'optional',
    isAddition: true,
    help: 'Look in this namespace. The default name is $GIT_NAMESPACE.',
    set: (request, namespace) => Object.assign(request, { namespace, isNamespaced: true }),
  },
];

const [FOUND, UNREADABLE, ABSENT] = [0, 1, 2];

export function exists(session: Session, args: Bytes[]): number {
  const { host } = session;
  const request: ExistsRequest = {};
  const names = parseOptions(args, EXISTS_OPTIONS, request);
  return withRepository(
    session,
    request.isNamespaced ? (request.namespace ?? host.env('GIT_NAMESPACE')) : undefined,
    (repository) => {
      if (names.length !== 1) throw fatal('BAD_OPTION', "'git refs exists' requires a reference");
      try {
        if (refExists(repository, names[0])) return FOUND;
      } catch (error) {
        host.report(
          'error',
          systemCode(error) ? `failed to look up reference: ${systemReason(error)}` : messageOf(error),
        );
        return UNREADABLE;
      }
      host.report('error', 'reference does not exist');
      return ABSENT;
    },
  );
}
