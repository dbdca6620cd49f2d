/** Fetches a served XSD and all that it refers to: file name to text, the main one first. */
export async function fetchXsdSet(api, path = '/schemas/all.xsd'): Promise<Record<string, string>> {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const names = new Set([path.slice(folder.length)]);
  const files = {};
  for (const name of names) {
    const { status, text } = await api.get(folder + name);
    if (status !== 200) throw new Error(`${folder}${name} gave ${status}`);
    files[name] = text;
    for (const [, other] of text.matchAll(/ schemaLocation="([^"]+)"/g)) names.add(other);
  }
  return files;
}
