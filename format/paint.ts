import type * as Chalk from 'chalk';

/** Colours for refsift's own output. Git's are parsed in `color.ts`. */
export const paints = (isOn: boolean): Chalk.ChalkInstance =>
  new (require('chalk') as typeof Chalk).Chalk({ level: isOn ? 1 : 0 });
