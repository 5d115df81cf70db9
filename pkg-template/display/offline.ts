// When a collection is downloaded for use offline without asking, and how its size is said.

const SMALL_BYTES = 20 * 2 ** 20;

export const savesData = (): boolean =>
  Boolean((navigator as { connection?: { saveData?: boolean } }).connection?.saveData);

export const completesItself = (totalBytes: number): boolean => totalBytes <= SMALL_BYTES && !savesData();

export const megabytes = (bytes: number): string =>
  bytes < 1e5 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
