import { ApiError } from "../../contract/errors.ts";
import { randomId } from "../../contract/ids.ts";
import type { Job } from "../../contract/jobs.ts";
import type { Actor } from "../access/actor.ts";

const REMEMBERED = 20;

/** An export that is announced before its download, so that a page can follow it, or name more notes than fit in a URL. */
export interface Export extends Job {
  authorId: number;
  noteUids?: string[];
}

/** Kept in memory, because exporting has to work when nothing more can be stored. */
export interface Exports {
  add(actor: Actor, noteUids?: string[]): Export;
  require(actor: Actor, uid: string): Export;
}

export function createExports(): Exports {
  let exports: Export[] = [];
  return {
    add(actor, noteUids) {
      const job: Job = { name: `exports/${randomId()}`, state: "RUNNING", done: 0, total: 0, error: "" };
      const added = { ...job, authorId: actor.id, noteUids };
      const forgotten = exports.filter(({ authorId }) => authorId === actor.id).at(-REMEMBERED);
      exports = [...exports.filter((other) => other !== forgotten), added];
      return added;
    },
    require(actor, uid) {
      const found = exports.find(({ name, authorId }) => name === `exports/${uid}` && authorId === actor.id);
      if (!found) throw new ApiError("notFound", "This export was cut off, or never began. Start it again.");
      return found;
    },
  };
}
