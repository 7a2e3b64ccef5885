// Git leaves `TZ` to the C library. refsift follows the GNU one, so Git is the reference only where it runs on that.
const fs = require('node:fs');
const { useSandbox } = require('../support/sandbox');

const ZONES = '/usr/share/zoneinfo';
const hasReference = process.report.getReport().header.glibcVersionRuntime && fs.existsSync(`${ZONES}/UTC`);
const testOnGlibc = hasReference ? test : test.skip;

const sandbox = useSandbox();
const repo = sandbox.init('zones');

const LEAP_SECOND = 1483228826;
const moments = [86400, LEAP_SECOND - 1, LEAP_SECOND, LEAP_SECOND + 1, 4102444800];
for (const year of [2005, 2023, 2040])
  for (const [month, day] of [
    [0, 0],
    [2, 11],
    [3, 1],
    [9, 29],
    [10, 4],
  ])
    for (let hour = 0; hour < 48; hour += 2) moments.push(Date.UTC(year, month, day, hour) / 1000);
repo.git('fast-import --quiet', {
  input: moments.map((seconds) => `commit refs/at/${seconds}\ncommitter C <c> ${seconds} +0130\ndata 0\n`).join(''),
});

const FORMATS = ['iso', 'iso-local', 'raw-local', 'format-local:%Z %z %-z %_7z'];
const LISTING = ['for-each-ref', `--format=${FORMATS.map((format) => `%(committerdate:${format})`).join('|')}`];

testOnGlibc.each([
  ...['', ':', ':Asia/Tokyo', 'Europe/Dublin', 'Nowhere/Land', 'America', 'UTC/', 'zone.tab', '/nowhere'],
  ...['right/UTC', 'right/Europe/Berlin'],
  ...['AB5', 'ABC', 'ABC+', 'ABC5x', 'ABC5,', 'ABC99', 'ABC5:99:99', 'ABC--5', '<A>5', '<+03>-3', 'UTC+3', ' EST5'],
  ...['ABC5DEF', 'CET-1CEST', 'ABC3DEF1,'],
  ...[
    'NZST-12NZDT,M9.5.0,M4.1.0/3',
    'ABC5DEF,J60/1:30:5,300/+4',
    'ABC5DEF,M4.1.0/-3,M10.5.0/50',
    'ABC5DEF,0/0,J365/25',
  ],
  ...['ABC5DEF,M4.1.0', 'ABC5DEF,junk', 'ABC5DEF,M4.6.0,M10.1.0', 'ABC5DEF,J0,J100', 'ABC5DEF,M3.2.0/'],
])('TZ=%j', (TZ) => {
  repo.expectLikeGit(LISTING, { env: { TZ } });
});

testOnGlibc.each(['old', 'cut', 'zöne', '', 'Europe/Berlin', 'ABC5DEF'])('TZ=%j in a TZDIR of its own', (TZ) => {
  const file = fs.readFileSync(`${ZONES}/America/New_York`, 'latin1');
  sandbox.write('own/old', `TZif\0${file.slice(5, file.indexOf('TZif', 4))}`);
  sandbox.write('own/cut', file.slice(0, -200));
  fs.writeFileSync(sandbox.path('own/zöne'), file, 'latin1');
  repo.expectLikeGit(LISTING, { env: { TZ, TZDIR: sandbox.path('own') } });
});

testOnGlibc('an empty TZDIR is the usual one', () => {
  expect(repo.expectLikeGit(LISTING, { env: { TZ: 'Asia/Tokyo', TZDIR: '' } })).toContain('JST');
});

test('a typed date takes no notice of leap seconds', () => {
  const args = `list --output=jsonl --field=date=committerdate refs/at/${LEAP_SECOND}`;
  expect(JSON.parse(repo.output(args, { env: { TZ: 'right/UTC' } }))).toEqual({ date: '2017-01-01T01:30:26+01:30' });
});
