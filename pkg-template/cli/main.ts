#!/usr/bin/env node
// The command `trefoil`: it picks a command, and turns a failure into a message and an exit code.
import { readFileSync } from "node:fs";
import { reasonOf, TrefoilError } from "../error.js";
import { ask } from "./ask.js";
import { type Command, commandHelp, overview, parseArguments, usageError } from "./command.js";
import { convert } from "./convert.js";
import { publish } from "./publish.js";
import { query } from "./query.js";
import { search } from "./search.js";
import { serve } from "./server/serve.js";
import { site } from "./site/index.js";
import { stats } from "./stats.js";
import { print, withPlace } from "./terminal.js";

const COMMANDS = new Map<string, Command>(Object.entries({ convert, ask, search, query, stats, publish, site, serve }));

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version")
    return print([`${JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version}\n`]);
  if (name === "--help" || name === "-h" || name === "help") return print([overview(COMMANDS)]);
  const command = COMMANDS.get(name ?? "");
  if (name === undefined || !command)
    throw usageError(
      `${name ? `Unknown command "${name}"` : "A command is missing"}. The commands are ${[...COMMANDS.keys()].join(", ")}`,
    );
  const parsed = parseArguments(command, args);
  await (parsed.flag("help") ? print([commandHelp(name, command)]) : command.run(parsed));
}

// It is no failure when a reader such as `head` closes the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(withPlace({}, `The output cannot be written: ${error.message}`));
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

await main(process.argv.slice(2)).catch((thrown: unknown) => {
  const error = thrown instanceof TrefoilError ? thrown : new TrefoilError("storage", reasonOf(thrown));
  const { code, reason: message, source, line, column, suggestions } = error;
  console.error(
    process.argv.includes("--json")
      ? JSON.stringify({ error: { code, message, source, line, column, suggestions } })
      : withPlace(error, message),
  );
  process.exitCode = code === "usage" ? 2 : 1;
});
