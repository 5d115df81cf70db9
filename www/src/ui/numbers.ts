// Formatting counts.

export const figure = (count: number): string => count.toLocaleString("en");
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${figure(count)} ${count === 1 ? one : many}`;
