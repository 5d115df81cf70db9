// The questions that are waiting for an answer, so that work in the background can keep out of their way.

let pending = 0;
let lastAnswerAt = 0;

export async function inForeground<T>(asking: Promise<T>): Promise<T> {
  pending++;
  try {
    return await asking;
  } finally {
    pending--;
    lastAnswerAt = performance.now();
  }
}

/** Resolves once no question has been waiting for this long. */
export async function quietFor(ms: number): Promise<void> {
  do await new Promise((resolve) => setTimeout(resolve, ms));
  while (pending > 0 || performance.now() - lastAnswerAt < ms);
}
