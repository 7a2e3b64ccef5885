import type { Bytes } from '../lib/base/bytes';

/** The other names of each encoding that iconv-lite lacks, or that must be told apart before it is loaded. */
const OTHER_NAMES: Record<string, string> = {
  utf8: 'isoir193 unicode11utf8',
  ascii: 'usascii us csascii ansix34 ansix341968 ansix341986 iso646us iso646irv isoir6 cp367',
  iso88591: 'latin1 l1 csisolatin1 isoir100 cp819',
  iso88592: 'cp912',
  iso88595: 'cp915 gost19768 gost1976874 isoir153 stsev35888 csiso153gost1976874',
  iso88596: 'cp1089',
  iso88597: 'cp813',
  iso88598: 'cp916',
  iso88599: 'cp920 ecma128 ts5881',
  iso885911: 'hpthai8',
  iso885913: 'cp921 baltic',
  cp858: 'cspc858multilingual',
  cp1125: 'cp848 ruscii',
  cp1252: 'cp1004 os2latin1',
  cp1256: 'cp9448',
  koi8r: 'koi8',
  koi8ru: 'cp1167',
  macintosh: 'mac csmacintosh macroman',
  maccenteuro: 'maccentraleurope cp1282',
  macukraine: 'macuk macukrainian maccyrillic msmaccyrillic cp10007',
  tcvn: 'tcvn5712 tcvn57121',
  shiftjis: 'sjis xsjis mskanji csshiftjis cp943',
  cp932: 'windows31j cswindows31j sjisopen sjiswin',
  eucjp: 'ujis xeucjp cseucpkdfmtjapanese',
  eucjpms: 'eucjpopen eucjpwin cp51932',
  iso2022jp: 'csiso2022jp iso2022jp1 iso2022jp2 csiso2022jp2 iso2022jp3',
  gb2312: 'cngb',
  gbk: 'gb13000',
  iso2022cn: 'csiso2022cn iso2022cnext',
  big5: 'bigfive cnbig5 csbig5 xxbig5 cp950',
  cp949: 'uhc',
  iso2022kr: 'csiso2022kr',
};

/** One spelling, in letters and digits, for all the names of an encoding. `name` is in lower case. */
export function usualName(name: Bytes): string {
  const bare = name
    .replace(/\/\/.*|:\d{4}$|[^a-z\d]/g, '')
    .replace(/^(?:(?:cs|cp)?ibm|windows|ms(?:cp)?|)(?=\d{3,5}$)(?!8859)/, 'cp')
    .replace(/^8859/, 'iso8859');
  const word = ` ${bare} `;
  for (const usual in OTHER_NAMES) if (` ${OTHER_NAMES[usual]} `.includes(word)) return usual;
  return bare;
}
