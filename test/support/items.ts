/** The bytes in chunks of these sizes, over and over, all in the same memory. */
export async function* inChunks(document: string | Buffer, sizes: number[]) {
  const bytes = Buffer.from(document);
  const memory = Buffer.alloc(Math.min(Math.max(...sizes), bytes.length));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const length = bytes.copy(
      memory,
      0,
      at,
      Math.min(at + sizes[turn % sizes.length], bytes.length),
    );
    yield memory.subarray(0, length);
    at += length;
  }
}

/** All that a loop over a stream gets, and how it ends. */
export async function drain(stream) {
  const items: any[] = [];
  try {
    for await (const item of stream) items.push(item);
    return { items, document: stream.document };
  } catch (error) {
    return { items, error: error as any };
  }
}
