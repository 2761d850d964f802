import { z } from "zod";
import { Hash } from "../../kernel/entities/record.ts";

/** How a device learns which of its account's files the server has lost, or has damaged. */

export const WantedRequest = z.object({
  /** The last hash of the stretch before. */
  after: z.string().max(64),
  /** The server looks at the files first. Without this, it names those that it knows of. */
  depth: z.enum(["LENGTH", "BYTES"]).optional(),
});
export type WantedRequest = z.infer<typeof WantedRequest>;

export const WantedReply = z.object({
  hashes: z.array(Hash),
  /** The last hash of the stretch, or `null` at the end. */
  upTo: Hash.nullable(),
});
export type WantedReply = z.infer<typeof WantedReply>;
