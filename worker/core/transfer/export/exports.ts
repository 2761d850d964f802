import { ApiError } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { ExportJob } from "../../../contract/transfer.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Services } from "../../kernel/services.ts";

const REMEMBERED = 20;

/** An export that is announced before its download, so that a page can follow it, or name more notes than fit in a URL. */
export interface Export extends ExportJob {
  authorId: number;
  noteUids?: string[];
  /** A browser keeps a download's address, and a search may have words of a protected note. */
  search?: { q?: string; filter?: string };
}

/** Kept in memory, because exporting has to work when nothing more can be stored. */
export interface Exports {
  add(actor: Actor, scope?: Pick<Export, "noteUids" | "search">): Export;
  require(actor: Actor, uid: string): Export;
}

export const exportsOf = ({ service }: Pick<Services, "service">) => service(createExports);

function createExports(): Exports {
  let exports: Export[] = [];
  return {
    add(actor, scope) {
      const job: ExportJob = { name: `exports/${randomId()}`, state: "RUNNING", done: 0, total: 0, error: "" };
      const added = { ...job, ...scope, authorId: actor.id };
      const forgotten = exports.filter(({ authorId }) => authorId === actor.id).at(-REMEMBERED);
      exports = [...exports.filter((other) => other !== forgotten), added];
      return added;
    },
    require(actor, uid) {
      const found = exports.find(({ name, authorId }) => name === `exports/${uid}` && authorId === actor.id);
      if (!found) {
        throw new ApiError(
          "notFound",
          message("export.not-found", "This export was cut off, or never began. Start it again."),
        );
      }
      return found;
    },
  };
}
