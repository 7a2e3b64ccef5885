// Draws the real output of `refsift overview` as SVG for the README. Prints the picture or, with --write, saves it.
import fs from 'node:fs';
import { morningClone } from '../test/support/morning.js';
import { CLI, ROOT, Sandbox } from '../test/support/sandbox.js';

const [COLUMNS, CELL, LINE, MARGIN] = [96, 8.4, 20, 16];
const COLORS = { 31: '#ff7b72', 32: '#7ee787', 33: '#e3b341', 35: '#d2a8ff', 36: '#79c0ff', 39: '#e6edf3' };
const [BOLD, DIM, NEITHER] = ['1', '2', '22'];

function realOutput() {
  const sandbox = new Sandbox();
  try {
    const env = { LC_ALL: 'C.UTF-8', COLUMNS: String(COLUMNS) };
    const { stdout } = sandbox.run(process.execPath, [CLI, 'overview', '--color'], {
      cwd: morningClone(sandbox).dir,
      env,
    });
    return Buffer.from(stdout, 'latin1').toString().trimEnd();
  } finally {
    sandbox.remove();
  }
}

/** Each word is placed by its column, so that the columns line up in any font. */
function drawLine(line, row) {
  let [column, color, weight, spans] = [0, COLORS[39], NEITHER, ''];
  for (const [text, code] of line.matchAll(/\x1b\[(\d+)m| +|[^\x1b ]+/g)) {
    if (code in COLORS) color = COLORS[code];
    else if (code) weight = code;
    else {
      const style = { [BOLD]: ' font-weight="bold"', [DIM]: ' fill-opacity=".6"' }[weight] ?? '';
      const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
      const x = (MARGIN + column * CELL).toFixed(1);
      if (text.trim()) spans += `<tspan x="${x}" fill="${color}"${style}>${escaped}</tspan>`;
      column += text.length;
    }
  }
  return `<text y="${MARGIN + 14 + row * LINE}">${spans}</text>`;
}

const lines = ['$ refsift overview', ...realOutput().split('\n')];
const [width, height] = [Math.ceil(COLUMNS * CELL) + 2 * MARGIN, lines.length * LINE + 2 * MARGIN];
const picture = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>
${lines.map(drawLine).join('\n')}
</svg>
`;
if (process.argv.includes('--write')) fs.writeFileSync(`${ROOT}/docs/overview.svg`, picture);
else process.stdout.write(picture);
