import { execFileSync } from "node:child_process";

/** The ids of the processes that this one started with `marker` in their command line, and of all below them. */
export function ownProcesses(marker) {
  const table = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => {
      const [, id, parent, command] = line.match(/^\s*(\d+)\s+(\d+)\s*(.*)$/);
      return { id: Number(id), parent: Number(parent), command };
    });
  const childrenOf = (id) => table.filter((entry) => entry.parent === id);
  const family = ({ id }) => [id, ...childrenOf(id).flatMap(family)];
  return childrenOf(process.pid)
    .filter((entry) => entry.command.includes(marker))
    .flatMap(family);
}
