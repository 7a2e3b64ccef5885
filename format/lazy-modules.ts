/* eslint-disable @typescript-eslint/no-require-imports */
// Each of these costs milliseconds to load, which is as much as a small query takes. They load when first used.
import type * as ChildProcess from 'node:child_process';
import type * as Crypto from 'node:crypto';
import type * as Os from 'node:os';
import type * as Tty from 'node:tty';
import type * as Zlib from 'node:zlib';
import type * as Chalk from 'chalk';
import type FastGlob from 'fast-glob';
import type * as EastAsianWidth from 'get-east-asian-width';
import type Iconv from 'iconv-lite';
import type Yargs from 'yargs/yargs';

export const lazy = {
  childProcess: () => require('node:child_process') as typeof ChildProcess,
  crypto: () => require('node:crypto') as typeof Crypto,
  os: () => require('node:os') as typeof Os,
  tty: () => require('node:tty') as typeof Tty,
  zlib: () => require('node:zlib') as typeof Zlib,
  chalk: () => require('chalk') as typeof Chalk,
  eastAsianWidth: () => require('get-east-asian-width') as typeof EastAsianWidth,
  fastGlob: () => require('fast-glob') as typeof FastGlob,
  iconv: () => require('iconv-lite') as typeof Iconv,
  yargs: () => require('yargs/yargs') as typeof Yargs,
};
