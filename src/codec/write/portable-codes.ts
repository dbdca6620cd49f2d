// iconv-lite has the tables of browsers, which add vendors' characters to a charset and follow
// Microsoft where tables differ. XML parsers keep to the standards, and refuse or misread those
// bytes. test/interop/charsets.spec.ts checks these rules against xmllint and Java.

/** A character's bytes as one number, or the first and last of a run of them. */
type Codes = readonly (number | readonly [number, number])[];

export interface CharsetRule {
  /** Matches each name of the charset, as `normalizeEncodingName` returns it. */
  readonly names: RegExp;
  /** Whether every byte outside ASCII must be 0xA1 or above. */
  readonly hasOnlyHighBytes?: boolean;
  /** Codes that iconv-lite has and the standard lacks. */
  readonly added?: Codes;
  /** Codes that parsers read as different characters. */
  readonly disputed?: Codes;
  /** Matches the marks that xmllint joins to the letter before them, making another character. */
  readonly joined?: RegExp;
  /** The vendor's charset that adds to this one. */
  readonly vendor?: string;
}

// prettier-ignore
const BIG5_DISPUTED: Codes = [
  0xa145, 0xa14e, 0xa15a, 0xa1c2, 0xa1c3, 0xa1c5, 0xa1e3, 0xa1f2, 0xa1f3, [0xa1fe, 0xa242], 0xa244,
  0xa246, 0xa247,
];

// prettier-ignore
const RULES: readonly CharsetRule[] = [
  {
    names: /^((cs)?shiftjis|x?sjis|mskanji)$/,
    vendor: 'Windows-31J',
    added: [0x80, [0x8540, 0x87fc], [0xeb40, 0xfcfc]],
    disputed: [0x5c, 0x7e, 0x815c, 0x8160, 0x8161, 0x817c, 0x8191, 0x8192, 0x81ca],
  },
  { names: /^(windows|ms|cp)(31j|932)$/, added: [0x80] },
  {
    names: /^eucjp$/,
    added: [[0xa9a1, 0xaffe], [0xf5a1, 0xfefe]],
    disputed: [0xa1bd, 0xa1c1, 0xa1c2, 0xa1dd, 0xa1f1, 0xa1f2, 0xa2cc],
  },
  {
    names: /^((cs)?gb2312(80|1980)?|csiso58gb231280|euccn|isoir58|chinese)$/,
    vendor: 'GBK',
    hasOnlyHighBytes: true,
    added: [
      [0xa2a1, 0xa2b0], 0xa2e3, 0xa2e4, 0xa2ef, 0xa2f0, 0xa2fd, 0xa2fe, [0xa4f4, 0xa4fe],
      [0xa5f7, 0xa5fe], [0xa6b9, 0xa6c0], [0xa6d9, 0xa6fe], [0xa7c2, 0xa7d0], [0xa7f2, 0xa7fe],
      [0xa8bb, 0xa8c4], [0xa8ea, 0xa9a3], [0xa9f0, 0xaffe], [0xd7fa, 0xd7fe], [0xf8a1, 0xffffffff],
    ],
    disputed: [0xa1a4, 0xa1aa],
  },
  {
    names: /^(x?gbk|(windows|ms|cp)936)$/,
    added: [0x80, 0xa2e3, 0xa8bc, 0xa8bf, [0xa989, 0xa995], [0xfe50, 0xffffffff]],
    disputed: [0xa892],
  },
  {
    // Its editions of 2000, 2005 and 2022 differ in these.
    names: /^gb18030$/,
    disputed: [0xa8bc, [0x82359037, 0x82359134], [0x84318236, 0x84318335]],
  },
  {
    names: /^((cs)?euckr|(cs)?ksc5601(1987|1989)?|isoir149|korean)$/,
    vendor: 'windows-949',
    hasOnlyHighBytes: true,
  },
  {
    names: /^(cn|cs|xx)?big5$/,
    vendor: 'Big5-HKSCS',
    added: [[0x8140, 0xa0fe], [0xa3c0, 0xa3fe], [0xc6a1, 0xc8fe], [0xf9d6, 0xfefe]],
    disputed: BIG5_DISPUTED,
  },
  {
    names: /^big5hkscs$/,
    added: [[0xa3c0, 0xa3fe]],
    disputed: [...BIG5_DISPUTED, 0xc6cf, 0xc6d3, 0xc6d5, 0xc6d7, 0xc6df, 0xfb48, 0xfbf9, 0xfc6c, 0xfe52],
  },
  { names: /^(windows|win|cp)1255$/, added: [0xca], joined: /[\u05B4\u05B7-\u05B9\u05BC\u05BF\u05C1\u05C2]/ },
  { names: /^(windows|win|cp)1258$/, joined: /\p{M}/u },
  { names: /^(mac|(cs)?macintosh)$/, disputed: [0xbd, 0xc6, 0xdb] },
];

const PRIVATE_USE = /\p{Co}/u;

/** `undefined` for a charset that parsers agree on. */
export function ruleOf(id: string): CharsetRule | undefined {
  return RULES.find(({ names }) => names.test(id));
}

/** Whether other parsers read a character's bytes as we do, whatever stands before them. */
export function isPortable(rule: CharsetRule, character: string, bytes: Buffer): boolean {
  const { hasOnlyHighBytes, added = [], disputed = [], joined } = rule;
  const code = bytes.readUIntBE(0, bytes.length);
  if (hasOnlyHighBytes && code >= 0x80 && bytes.some((byte) => byte < 0xa1)) return false;
  if (PRIVATE_USE.test(character) || joined?.test(character)) return false;
  return ![...added, ...disputed].some((each) =>
    typeof each === 'number' ? code === each : code >= each[0] && code <= each[1],
  );
}
