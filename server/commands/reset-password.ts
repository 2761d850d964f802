import { BlockList } from "node:net";
import { text } from "node:stream/consumers";
import { randomText } from "../../worker/core/kernel/bytes/secrets.ts";
import { claim, command, requireData } from "../data/claim.ts";
import { openClaimed } from "../host.ts";

/** A password is never an argument, where other users and the shell's history would see it. */
export async function resetPassword(data: string, username: string | undefined, fromStdin: boolean): Promise<string> {
  requireData(data);
  const password = fromStdin ? (await text(process.stdin)).replace(/^\uFEFF|\r?\n$/g, "") : randomText(20);
  if (!password) throw new Error("standard input gave no password.");
  const claimed = await claim(data);
  let done: string;
  if ("pid" in claimed) {
    done = await (await command(claimed, "reset-password", { body: JSON.stringify({ username, password }) })).text();
  } else {
    const host = openClaimed({ data, instanceUrl: "", allowed: new BlockList() }, claimed);
    done = await host.controls.resetPassword({ username, password }).finally(host.close);
  }
  return fromStdin ? `The password is set. ${done}` : `${done}\nNew password: ${password}`;
}
