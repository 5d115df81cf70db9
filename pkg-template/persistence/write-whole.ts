// Writing a file so that it appears whole or not at all.

export const files = (): typeof import("node:fs/promises") => process.getBuiltinModule("node:fs/promises");

export const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "ENOENT";

export async function writeWhole(path: string, bytes: Uint8Array | AsyncIterable<Uint8Array | string>): Promise<void> {
  // A process id would not do as the name: threads share one, and so do containers.
  const temporary = `${path}.${Math.floor(Math.random() * 1e15)}.tmp`;
  try {
    await files().writeFile(temporary, bytes, { flush: true });
    await files().rename(temporary, path);
  } finally {
    await files().rm(temporary, { force: true });
  }
  if (process.platform === "win32") return;
  const folder = await files().open(process.getBuiltinModule("node:path").dirname(path));
  await folder.sync().finally(() => folder.close());
}
