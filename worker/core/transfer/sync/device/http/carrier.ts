import { ApiError } from "../../../../../contract/errors.ts";
import { message } from "../../../../../contract/message.ts";
import { Received } from "../../../../../contract/sync.ts";
import { hashOf, inMemory } from "../../../../kernel/bytes/content.ts";
import { encode } from "../../codec.ts";
import { CompareReply, PullReply, PushReply, WaitReply } from "../../protocol.ts";
import { WantedReply } from "../../wanted-files.ts";
import type { Carrier } from "../carrier.ts";
import { type Remote, unreachable } from "./remote.ts";

/** Carries sync to a Satchel server. */
export function httpCarrier(remote: Remote): Carrier {
  return {
    pull: (request) => remote.ask("sync/records:pull", PullReply, request),
    wait: (request, signal) => remote.ask("sync/records:wait", WaitReply, request, signal),
    compare: (request) => remote.ask("sync/records:compare", CompareReply, request),
    wantedFiles: (request) => remote.ask("sync/files:wanted", WantedReply, request),

    async preparePush(request) {
      const { body, headers } = await encode(request);
      return () => remote.askWith("sync/records:push", PushReply, { method: "POST", body, headers });
    },

    async sendPiece({ hash, size }, offset, piece) {
      const response = await remote.send(`sync/files/${hash}?size=${size}&offset=${offset}`, {
        method: "POST",
        body: piece,
      });
      const { received } = await remote.read(response, Received);
      return received;
    },

    async fetchPiece(attachmentId, offset) {
      const response = await remote.send(`sync/attachments/${attachmentId}?offset=${offset}`);
      const body = await response.arrayBuffer().catch(() => Promise.reject(unreachable(remote.serverUrl)));
      const piece = new Uint8Array(body);
      const hash = await hashOf(inMemory(piece));
      if (!response.headers.get("ETag")?.includes(hash)) {
        throw new ApiError("dataLoss", message("sync.piece-damaged", "A piece of a file was damaged on its way."));
      }
      return piece;
    },
  };
}
