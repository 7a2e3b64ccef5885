import { paints } from '../../format/paint';
import { type Bytes, utf8Bytes } from '../base/bytes';
import type { Severity } from '../system/host';
import { isTerminal, printError, STDERR } from '../system/standard-streams';

const SECONDS_BEFORE_PROGRESS = 2;
const SECONDS_BETWEEN_UPDATES = 0.1;
const ERASE_LINE = '\r\x1b[K';

/** Standard error: Git's messages always, and hints and progress when a person is watching. */
export class Terminal {
  private nextUpdate = SECONDS_BEFORE_PROGRESS;
  private showsProgress = false;

  constructor(private readonly env: (name: string) => Bytes | undefined) {}

  get showsHints(): boolean {
    return isTerminal(STDERR) && this.env('GIT_ADVICE') !== '0';
  }

  report(severity: Severity | 'fatal', message: Bytes): void {
    if (severity === 'hint' && !this.showsHints) return;
    this.clearProgress();
    // As in Git, a name or a file's content cannot send control codes to the terminal.
    const line = `${severity}: ${message.replace(/[\0-\x08\x0b-\x1f\x7f]/g, '?')}`;
    printError(`${severity === 'hint' ? this.paint('yellow', line) : line}\n`);
  }

  progress(task: string, done: number, total?: number): void {
    if (this.nextUpdate === Infinity || process.uptime() < this.nextUpdate) return;
    this.nextUpdate =
      isTerminal(STDERR) && this.env('TERM') !== 'dumb' ? process.uptime() + SECONDS_BETWEEN_UPDATES : Infinity;
    if (this.nextUpdate === Infinity) return;
    this.showsProgress = true;
    printError(ERASE_LINE + utf8Bytes(this.paint('dim', `${task}: ${done}${total === undefined ? '' : `/${total}`}`)));
  }

  /** Call after printing. Progress is shown only during a silent wait, so that it does not disturb a pager's screen. */
  postponeProgress(): void {
    this.nextUpdate = Math.max(this.nextUpdate, process.uptime() + SECONDS_BEFORE_PROGRESS);
  }

  clearProgress(): void {
    if (this.showsProgress) printError(ERASE_LINE);
    this.showsProgress = false;
  }

  private paint(style: 'yellow' | 'dim', text: string): string {
    return paints(!this.env('NO_COLOR') && this.env('TERM') !== 'dumb')[style](text);
  }
}
