export function escaped(value: string): string {
  return value.replace(/[&<"\t\r\n]/g, (each) => `&#${each.charCodeAt(0)};`);
}

/** Attributes that are empty or undefined are left out. */
export function startTag(
  name: string,
  attributes: Record<string, string | undefined>,
  end: '>' | '/>',
): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value ? ` ${key}="${escaped(value)}"` : '',
  );
  return `<${name}${written.join('')}${end}`;
}
