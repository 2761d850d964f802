import { execFileSync } from "node:child_process";

/** The processes that this one started with `marker` in their command line, and all below them. */
export function ownProcesses(marker) {
  const table = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => {
      const [, id, parent, command] = line.match(/^\s*(\d+)\s+(\d+)\s*(.*)$/);
      return { id: Number(id), parent: Number(parent), command };
    });
  const childrenOf = (id) => table.filter((entry) => entry.parent === id);
  const family = (entry) => [entry, ...childrenOf(entry.id).flatMap(family)];
  return childrenOf(process.pid)
    .filter((entry) => entry.command.includes(marker))
    .flatMap(family);
}

export function killProcess({ id }) {
  try {
    process.kill(id, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}
