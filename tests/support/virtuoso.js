import { spawn, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { listen } from "../../scripts/static-server.js";
import { scratch } from "./scratch.js";

export const skip =
  spawnSync("virtuoso-t", ["-?"]).error &&
  "VIRTUOSO IS NOT INSTALLED, so trefoil/remote is not tested against it. On Debian: apt-get install virtuoso-opensource-7-bin";

async function freePort() {
  const server = await listen(() => {});
  await server.close();
  return new URL(server.url).port;
}

/** Starts a Virtuoso on loopback that gives at most `cap` rows, loads N-Triples by graph, and gives its endpoint. */
export async function startVirtuoso(graphs, cap) {
  const [folder, sql, http] = [scratch(), await freePort(), await freePort()];
  const settings = [
    "[Database]",
    "DatabaseFile = data.db",
    "[Parameters]",
    `ServerPort = 127.0.0.1:${sql}`,
    "DisableUnixSocket = 1",
    "DirsAllowed = .",
    "NumberOfBuffers = 20000",
    "[HTTPServer]",
    `ServerPort = 127.0.0.1:${http}`,
    "ServerThreads = 4",
    "[SPARQL]",
    `ResultSetMaxRows = ${cap}`,
  ];
  writeFileSync(join(folder, "virtuoso.ini"), `${settings.join("\n")}\n`);
  const server = spawn("virtuoso-t", ["+foreground"], { cwd: folder, stdio: "ignore" });
  after(() => server.kill("SIGKILL"));
  const endpoint = `http://127.0.0.1:${http}/sparql`;
  while (
    !(await fetch(`${endpoint}?query=ASK{}`).then(
      (response) => response.ok,
      () => false,
    ))
  ) {
    if (server.exitCode !== null) throw new Error("Virtuoso did not start");
    await pause(200);
  }
  for (const [graph, text] of Object.entries(graphs)) {
    writeFileSync(join(folder, "data.nt"), text);
    const { stdout, stderr } = spawnSync(
      "isql-vt",
      [
        `127.0.0.1:${sql}`,
        "dba",
        "dba",
        `exec=log_enable(2, 1); DB.DBA.TTLP(file_to_string_output('data.nt'), '', '${graph}');`,
      ],
      { encoding: "utf8" },
    );
    if (!stdout?.includes("Done.") || stderr) throw new Error(`Virtuoso did not load the data: ${stdout}${stderr}`);
  }
  return endpoint;
}
