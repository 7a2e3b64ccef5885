import type { Bytes } from '../base/bytes';
import { type Host, withVariables } from '../system/host';

/** Environment variables that describe one repository. They must not apply when another repository is opened. */
export const REPOSITORY_VARIABLES = [
  ...['GIT_DIR', 'GIT_COMMON_DIR', 'GIT_WORK_TREE', 'GIT_IMPLICIT_WORK_TREE', 'GIT_INDEX_FILE', 'GIT_PREFIX'],
  ...['GIT_OBJECT_DIRECTORY', 'GIT_ALTERNATE_OBJECT_DIRECTORIES', 'GIT_GRAFT_FILE', 'GIT_SHALLOW_FILE'],
  ...['GIT_REFERENCE_BACKEND', 'GIT_REPLACE_REF_BASE'],
];

/** A host for opening another repository, with these variables in place of those above. */
export const forAnotherRepository = (host: Host, variables: Record<string, Bytes>): Host =>
  withVariables(
    host,
    new Map([...REPOSITORY_VARIABLES.map((name) => [name, undefined] as const), ...Object.entries(variables)]),
  );
