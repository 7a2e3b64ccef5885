// What differs between operating systems is decided by these, and nowhere from `process` itself.

export const isWindows = (): boolean => process.platform === 'win32';

export const isMacOS = (): boolean => process.platform === 'darwin';

/** Undefined on Windows, which has no owner that Node can read. */
export const currentUser = (): number | undefined => process.geteuid?.();
