const pending: (() => unknown)[] = [];

/** Has something undone when the spec file that is running ends. */
export const afterFile = (undo: () => unknown): void => void pending.push(undo);

/** Undoes the latest first, so that a process ends before its folder is removed. */
export async function cleanUp(): Promise<void> {
  for (const undo of pending.splice(0).reverse()) await undo();
}
