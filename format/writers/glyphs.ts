// The characters that tables are drawn with. Each takes one column. `~` can be in no ref's name.
export const UNICODE = { ellipsis: '…', bar: '■', line: '│', fork: '├', corner: '└' };

export type Glyphs = typeof UNICODE;

export const ASCII: Glyphs = { ellipsis: '~', bar: '#', line: '|', fork: '|', corner: '`' };
