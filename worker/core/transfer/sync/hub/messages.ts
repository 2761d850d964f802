import type { z } from "zod";
import { SYNC_HEADER } from "../../../../contract/channel.ts";
import { ApiError } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import { validate } from "../../../kernel/http/input.ts";
import { decode, encode } from "../codec.ts";
import { mismatch, PROTOCOL } from "../protocol.ts";

export function requireProtocol({ headers }: Request): void {
  const spoken = Number(headers.get(SYNC_HEADER));
  if (!spoken) {
    throw new ApiError(
      "invalid",
      message("sync.no-protocol", "The {header} header must give the protocol's number, which is {protocol}.", {
        header: SYNC_HEADER,
        protocol: PROTOCOL,
      }),
    );
  }
  if (spoken !== PROTOCOL) throw mismatch(spoken < PROTOCOL ? "UPDATE_DEVICE" : "UPDATE_SERVER");
}

export async function readMessage<Message>(request: Request, schema: z.ZodType<Message>): Promise<Message> {
  requireProtocol(request);
  const json = await decode(request).catch((error) => {
    throw error instanceof ApiError
      ? error
      : new ApiError("invalid", message("sync.message-damaged", "The message is cut short, or is not JSON."));
  });
  return validate(schema, json);
}

export async function replyWith(message: object): Promise<Response> {
  const { body, headers } = await encode(message);
  return new Response(body, { headers });
}
