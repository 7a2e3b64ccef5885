// Code that differs between operating systems asks these functions, and never reads `process.platform` itself.

export const isWindows = (): boolean => process.platform === 'win32';

export const isMacOS = (): boolean => process.platform === 'darwin';

/** The user id of the process. Undefined on Windows, where Node cannot tell who owns a file. */
export const currentUser = (): number | undefined => process.geteuid?.();
