import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../worker/contract/errors.ts";
import { rangesOf } from "./net/addresses.ts";

const DEFAULT_PORT = 5230;
const DEFAULT_DATA = "satchel-data";

export const HELP = `Usage:
  satchel [--port PORT]
      Serves the app on this computer. Notes are kept by the browser, under the
      address you open, so use the same port every time.
  satchel server [options]
      Runs a server, which keeps the notes of one or more people.
  satchel backup FOLDER [--data DIR]
      Copies the server's data, with its files in S3, into a new folder, and
      checks the copy. The server may be running.
  satchel import FILE [--data DIR] [--bucket FOLDER] [--merge NAMES]
      Moves a Memos instance in, with its users: its memos_prod.db, or a ZIP of
      its data folder. Stop the server first. --bucket names a copy of its S3
      bucket, and --merge the accounts here that its users of those names own.
  satchel salvage FOLDER [--data DIR]
      Makes a new data folder of all that can be read in one whose database is
      damaged, and names the rest. Stop the server first.
  satchel moved [--data DIR]
      Before the first start of a copied data folder: says that it is the server's
      newest state and no backup, so that nobody's access is paused.
  satchel restored [--data DIR]
      After a snapshot of the disk was rolled back, before the server starts:
      pauses all access, as a restore that the server notices does.
  satchel reset-password [USERNAME] [--data DIR] [--password-stdin]
      Gives a user, by default the first admin, a new password and prints it.

Options:
  -p, --port PORT            Port to listen on (default: ${DEFAULT_PORT})
      --data DIR             The server's data directory (default: ./${DEFAULT_DATA})
      --host ADDRESS         Address to listen on (default: 127.0.0.1)
      --instance-url URL     The server's public address. It turns public access
                             on, until an admin sets that
      --trust-proxy          Believe the X-Forwarded-For, -Host and -Proto headers
      --allow-address LIST   Private addresses or ranges that webhooks, previews,
                             providers and S3 may call, such as 10.0.0.5,10.1.0.0/16
      --allow-private-network  Let them call any address
      --quiet                Log no requests
  -v, --version              Print the version
  -h, --help                 Print this help

With any of these commands, an option can also be an environment variable:
--instance-url is SATCHEL_INSTANCE_URL. The option wins.`;

const OPTIONS = {
  port: { type: "string", short: "p" },
  data: { type: "string" },
  bucket: { type: "string" },
  merge: { type: "string" },
  host: { type: "string" },
  "instance-url": { type: "string" },
  "trust-proxy": { type: "boolean" },
  "allow-address": { type: "string" },
  "allow-private-network": { type: "boolean" },
  quiet: { type: "boolean" },
  "password-stdin": { type: "boolean" },
  version: { type: "boolean", short: "v" },
  help: { type: "boolean", short: "h" },
} as const;

type Name = keyof typeof OPTIONS;

/** For each command, the options that it takes and how many further arguments. */
const COMMANDS = new Map<string, [Name[], number]>([
  ["", [["port"], 0]],
  [
    "server",
    [["port", "data", "host", "instance-url", "trust-proxy", "allow-address", "allow-private-network", "quiet"], 0],
  ],
  ["backup", [["data", "allow-address", "allow-private-network"], 1]],
  ["import", [["data", "bucket", "merge"], 1]],
  ["salvage", [["data", "allow-address", "allow-private-network"], 1]],
  ["moved", [["data"], 0]],
  ["restored", [["data"], 0]],
  ["reset-password", [["data", "password-stdin"], 1]],
]);

export class UsageError extends Error {}

/** @throws UsageError */
export function readOptions(args: string[], environment: NodeJS.ProcessEnv) {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const [command = "", ...rest] = positionals;
    const [names, count] = COMMANDS.get(command) ?? fail(`there is no command "${command}".`);
    const stray = Object.keys(values).find((name) => ![...names, "help", "version"].includes(name));
    if (stray)
      fail(
        `--${stray} is not an option of ${command ? `satchel ${command}` : "plain satchel. Did you mean satchel server"}${command ? "." : "?"}`,
      );
    if (rest.length > count) fail(`"${rest[count]}" is one argument too many.`);

    const variable = (name: Name) => `SATCHEL_${name.toUpperCase().replaceAll("-", "_")}`;
    const text = (name: Name) =>
      String(values[name] ?? ((command && names.includes(name) && environment[variable(name)]) || "")).trim();
    const flag = (name: Name) => {
      if (/^(true|1|yes|on)$/i.test(text(name))) return true;
      if (/^(false|0|no|off|)$/i.test(text(name))) return false;
      return fail(`${variable(name)} must be true or false.`);
    };
    return {
      command,
      argument: rest[0],
      help: values.help,
      version: values.version,
      // A server may let the system pick, but the browser keeps notes by port.
      port: readPort(text("port") || String(values.port ?? DEFAULT_PORT), command ? 0 : 1),
      data: resolve(text("data") || DEFAULT_DATA),
      bucket: text("bucket") ? resolve(text("bucket")) : undefined,
      merge: text("merge").split(/[\s,]+/),
      host: text("host") || "127.0.0.1",
      instanceUrl: readInstanceUrl(text("instance-url")),
      trustProxy: flag("trust-proxy"),
      allowed: rangesOf(
        flag("allow-private-network")
          ? ["0.0.0.0/0", "::/0"]
          : text("allow-address")
              .split(/[\s,]+/)
              .filter(Boolean),
      ),
      quiet: flag("quiet"),
      passwordStdin: !!values["password-stdin"],
    };
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function readPort(text: string, lowest: number): number {
  const port = /^\d+$/.test(text) ? Number(text) : -1;
  return port >= lowest && port <= 65535
    ? port
    : fail(`--port must be a number from ${lowest} to 65535, not "${text}".`);
}

function readInstanceUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (text && url?.pathname !== "/")
    fail(`--instance-url must be an address with no path, such as https://notes.example.com, not "${text}".`);
  return url?.origin ?? "";
}

function fail(message: string): never {
  throw new Error(message);
}
