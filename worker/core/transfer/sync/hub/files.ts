import { ApiError } from "../../../../contract/errors.ts";
import { fileTooLarge } from "../../../../contract/files.ts";
import { message } from "../../../../contract/message.ts";
import { serveAttachment } from "../../../features/attachments/file-routes.ts";
import { createQueues } from "../../../kernel/async/queues.ts";
import { hashOf, inMemory } from "../../../kernel/bytes/content.ts";
import { Hash } from "../../../kernel/entities/record.ts";
import { readUpTo, validate } from "../../../kernel/http/input.ts";
import { route } from "../../../kernel/http/route.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { findAttachment } from "../../../model/files/rows.ts";
import { maxFileBytes } from "../../../model/users/instance-settings.ts";
import { forgetTransfer, receivedOf, type Transfer, takePiece } from "../pieces.ts";
import { PIECE_BYTES } from "../protocol.ts";
import { requireProtocol } from "./messages.ts";

/** Bytes that do not match their hash are the request's fault, not the server's. */
function blameSender(error: unknown): never {
  throw error instanceof ApiError && error.kind === "dataLoss" ? new ApiError("invalid", error.info) : error;
}

const hasAttachment = (sql: Sql, { hash, userId }: Transfer) =>
  !!sql.get("SELECT 1 FROM attachments WHERE hash = ? AND +author_id = ?", [hash, userId]);

export const pieceRoutes = ({ inTurn } = createQueues()) => [
  route("POST sync/files/{hash}", async (call) => {
    const { sql, store, files, actor, params, query, request } = call;
    requireProtocol(request);
    const transfer = { hash: validate(Hash, params.hash), size: query.size, userId: actor.id };
    if (query.size > maxFileBytes(sql)) throw fileTooLarge(params.hash, maxFileBytes(sql));
    const piece = await readUpTo(request, PIECE_BYTES + 1).catch(() => {
      throw new ApiError("invalid", message("sync.piece-cut-short", "The piece is cut short."));
    });
    // A device that lost its connection sends a piece again, perhaps while the first is being checked.
    return inTurn(`${actor.id} ${transfer.hash}`, async () => {
      const isWhole = () => receivedOf(sql, transfer) === query.size;
      const forget = () => store.write(() => forgetTransfer(sql, transfer));
      // It was received once, and has been damaged since.
      if (isWhole() && (await files.inspect(transfer.hash, "LENGTH")).fault) forget();
      const before = receivedOf(sql, transfer) ?? 0;
      if (isWhole() || query.offset !== before) return { received: before };
      const received = await takePiece(call, transfer, piece).catch(blameSender);
      // It repairs a file, so no record will follow that ends the transfer, which would keep the file from being swept.
      if (isWhole() && hasAttachment(sql, transfer)) forget();
      return { received };
    });
  }),
  route("GET sync/attachments/{id}", async (call) => {
    const { sql, actor, params, query } = call;
    requireProtocol(call.request);
    const row = findAttachment(sql, params.id);
    const headers: Record<string, string> = { "Sec-Fetch-Dest": "empty" };
    if (row?.size) headers.Range = `bytes=${query.offset}-${query.offset + PIECE_BYTES - 1}`;
    const showDeleted = row?.author_id === actor.id;
    const part = await serveAttachment(
      {
        ...call,
        query: { showDeleted },
        request: new Request(call.request.url, { headers }),
      },
      "stored",
    );
    // An empty file is asked for without a range.
    if (!part.ok || (row?.size === 0 && query.offset > 0))
      throw new ApiError("invalid", message("sync.bad-offset", "offset: it lies past the end of the file."));
    const piece = new Uint8Array(await part.arrayBuffer());
    return new Response(piece, {
      headers: { "Content-Type": "application/octet-stream", ETag: `"${await hashOf(inMemory(piece))}"` },
    });
  }),
];
