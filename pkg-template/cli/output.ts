// Writing a command's output files.
import { TrefoilError } from "../error.js";
import { reasonOf } from "../input/open.js";
import { writeWhole } from "../persistence/folder.js";

/** Writes a file whole or not at all, also when the command is interrupted. */
export async function writeOutput(
  path: string,
  chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  let interruption: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => {
    interruption = signal;
  };
  async function* untilInterrupted(): AsyncGenerator<string | Uint8Array> {
    for await (const chunk of chunks) {
      if (interruption) throw new Error("interrupted");
      yield chunk;
    }
  }
  process.on("SIGINT", note).on("SIGTERM", note);
  try {
    await writeWhole(path, untilInterrupted());
  } catch (cause) {
    if (cause instanceof TrefoilError) throw cause;
    throw new TrefoilError("storage", `The file cannot be written: ${reasonOf(cause).replace(/, \w+ '.*/, "")}`, {
      source: path,
      cause,
    });
  } finally {
    process.off("SIGINT", note).off("SIGTERM", note);
    if (interruption) process.kill(process.pid, interruption);
  }
}
