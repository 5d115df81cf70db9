// What a command is, how its arguments are read, and its help.
import { parseArgs } from "node:util";
import { reasonOf, TrefoilError } from "../error.js";

export interface Option {
  help: string;
  /** The placeholder for the option's value in the help. An option without one is a flag. */
  value?: string;
  short?: string;
}

export interface Command {
  synopsis: string;
  summary: string;
  options: Record<string, Option>;
  run(args: Arguments): Promise<void>;
}

/** A command's operands, and its options by their long names. */
export interface Arguments {
  operands: string[];
  flag(name: string): boolean;
  /** The last value given. */
  text(name: string): string | undefined;
  all(name: string): string[];
  /** A whole number that is not negative. */
  number(name: string): number | undefined;
}

const COMMON_OPTIONS: Record<string, Option> = {
  from: { value: "FORMAT", help: "the format of the input, which is otherwise found from its content" },
  base: { value: "IRI", help: "what relative IRIs in the input are resolved against" },
  context: { value: "URL=FILE", help: "a file that stands for a JSON-LD context; may be repeated" },
  "fetch-contexts": { help: "fetch the JSON-LD contexts that are not given" },
  imports: { help: "also load the ontologies that owl:imports names" },
  profile: { value: "FILE", help: "JSON that lists further properties for types, broader, labels, synonyms…" },
  strict: { help: "refuse input that would be repaired" },
  json: { help: "print results and errors as JSON" },
  quiet: { short: "q", help: "print no progress and no warnings" },
  help: { short: "h", help: "print this help" },
};

export const usageError = (reason: string): TrefoilError => new TrefoilError("usage", `${reason}. See trefoil --help`);

export function parseArguments(command: Command, args: string[]): Arguments {
  const options = Object.entries({ ...command.options, ...COMMON_OPTIONS }).map(
    ([name, { value, short }]) =>
      [name, { type: value ? "string" : "boolean", multiple: true, ...(short && { short }) }] as const,
  );
  let parsed: ReturnType<typeof parseArgs>;
  try {
    parsed = parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch (error) {
    throw usageError(reasonOf(error).split(/\.\s/)[0] as string);
  }
  const all = (name: string): string[] => (parsed.values[name] ?? []) as string[];
  return {
    operands: parsed.positionals,
    flag: (name) => all(name).length > 0,
    text: (name) => all(name).at(-1),
    all,
    number(name) {
      const given = all(name).at(-1);
      if (given !== undefined && !/^\d+$/.test(given))
        throw usageError(`--${name} takes a whole number, not "${given}"`);
      return given === undefined ? undefined : Number(given);
    },
  };
}

export function commandHelp(name: string, { synopsis, summary, options }: Command): string {
  const line = ([long, { short, value, help }]: [string, Option]): string =>
    `  ${`${short ? `-${short}, ` : ""}--${long} ${value ?? ""}`.padEnd(26)}${help}\n`;
  return `Usage: trefoil ${name} ${synopsis}\n\n${summary}.\n\n${Object.entries({ ...options, ...COMMON_OPTIONS })
    .map(line)
    .join("")}`;
}

export function overview(commands: Map<string, Command>): string {
  const lines = [...commands].map(
    ([name, { synopsis, summary }]) => `  ${`${name} ${synopsis}`.padEnd(30)}${summary}\n`,
  );
  return `Usage: trefoil COMMAND [OPTION]…

${lines.join("")}
A FILE is a path, a URL, or - for standard input. It may be a folder of pages.
For a command's options: trefoil COMMAND --help
The exit code is 0 for success, 1 for a failure and 2 for a wrong use.
`;
}
