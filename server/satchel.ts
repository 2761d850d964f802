#!/usr/bin/env node
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "../package.json" with { type: "json" };
import { messageOf } from "../worker/contract/errors.ts";
import { HELP, readOptions, UsageError } from "./options.ts";

const appDirectory = fileURLToPath(new URL("../dist", import.meta.url));
const parserScript = new URL(/* @vite-ignore */ "parse-worker.js", import.meta.url);
const rendererScript = new URL(/* @vite-ignore */ "render-worker.js", import.meta.url);

run().then(console.log, (error) => {
  const isUsage = error instanceof UsageError;
  console.error(`satchel: ${messageOf(error)}${isUsage ? "\nSee satchel --help." : ""}`);
  process.exit(isUsage ? 2 : 1);
});

async function run(): Promise<string> {
  const options = readOptions(process.argv.slice(2), process.env);
  const { command, argument, data } = options;
  if (options.help) return HELP;
  if (options.version) return version;
  if (command === "server") {
    const log = options.quiet ? undefined : (line: string) => void process.stdout.write(`${line}\n`);
    return (await import("./commands/server.ts")).runServer({
      ...options,
      appDirectory,
      parserScript,
      rendererScript,
      log,
    });
  }
  if (command === "backup") {
    if (!argument) throw new UsageError("name the folder that the backup is to go into.");
    return (await import("./commands/backup.ts")).backUp(data, resolve(argument), options.allowed);
  }
  if (command === "salvage") {
    if (!argument) throw new UsageError("name the folder that the salvaged data is to go into.");
    return (await import("./commands/salvage.ts")).salvage(data, resolve(argument), options.allowed);
  }
  if (command === "import") {
    if (!argument) throw new UsageError("name the database of Memos, or a ZIP that has it.");
    return (await import("./commands/import.ts")).importInstance(resolve(argument), options);
  }
  if (command === "moved" || command === "restored")
    return (await import("./commands/declare.ts")).declareProvenance(data, command);
  if (command === "reset-password")
    return (await import("./commands/reset-password.ts")).resetPassword(data, argument, options.passwordStdin);
  return (await import("./commands/app.ts")).serveApp(appDirectory, options.port);
}
