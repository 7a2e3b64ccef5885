// A PATH that has every program of the present one except Node. Run as a script, it prints that PATH.
const fs = require('node:fs');
const path = require('node:path');

/** Each directory that has Node in it is replaced by a new one under `scratch`, with links to its other programs. */
function pathWithoutNode(scratch) {
  const directories = process.env.PATH.split(path.delimiter).map((directory, i) => {
    if (!fs.existsSync(path.join(directory, 'node'))) return directory;
    const copy = path.join(scratch, String(i));
    fs.mkdirSync(copy, { recursive: true });
    for (const name of fs.readdirSync(directory))
      if (!/^node(js)?$/.test(name)) fs.symlinkSync(path.resolve(directory, name), path.join(copy, name));
    return copy;
  });
  return directories.join(path.delimiter);
}

if (require.main === module) console.log(pathWithoutNode(process.argv[2]));
module.exports = { pathWithoutNode };
