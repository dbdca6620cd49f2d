export interface MediaType {
  /** `type/subtype`, in lower case. */
  readonly essence: string;
  /** By name, in lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

const TOKEN = "[!#$%&'*+.^_`|~\\w-]+";
const QUOTED = '"(?:[^"\\\\\\r\\n]|\\\\.)*"';
const ESSENCE = new RegExp(`^[ \\t]*(${TOKEN}/${TOKEN})[ \\t]*(?=;|$)`);
const PARAMETER = new RegExp(`;[ \\t]*(${TOKEN})[ \\t]*=[ \\t]*(${TOKEN}|${QUOTED})`, 'g');
const WHOLE = new RegExp(`^${TOKEN}/${TOKEN}( *; *${TOKEN}=(${TOKEN}|"[ !#-[\\]-~]*"))*$`);

/** Reads a `Content-Type` or one range of an `Accept`, passing over parameters that are broken. */
export function parseMediaType(text: string): MediaType | undefined {
  const essence = ESSENCE.exec(text)?.[1].toLowerCase();
  if (essence === undefined) return undefined;
  const parameters = new Map<string, string>();
  for (const [, name, value] of text.matchAll(PARAMETER)) {
    parameters.set(
      name.toLowerCase(),
      value.startsWith('"') ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value,
    );
  }
  return { essence, parameters };
}

/** Whether the text can stand in a header as it is. */
export function isMediaType(text: string): boolean {
  return WHOLE.test(text) && !text.includes('*');
}

export function formatOf(contentType: string): 'xml' | 'json' | undefined {
  return /^[^;]*[/+](xml|json)[ \t]*(;|$)/i.exec(contentType)?.[1].toLowerCase() as
    'xml' | 'json' | undefined;
}

/** Whether `asked` is `offered`. Parameters that only one of them has, and charsets, do not matter. */
export function agrees(asked: MediaType, offered: MediaType): boolean {
  return [...offered.parameters].every(([name, value]) => {
    const wanted = name === 'charset' ? undefined : asked.parameters.get(name);
    return wanted === undefined || wanted.toLowerCase() === value.toLowerCase();
  });
}
