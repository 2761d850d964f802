import { z } from "zod";
import { Id } from "../../../contract/wire.ts";

/** An entity as it travels between replicas. */

export const RecordId = z.string().max(200);
export const Counter = z.int().min(0);
export const Hash = z.string().regex(/^[\da-f]{64}$/, "must be a SHA-256 in hexadecimal");

export interface Key {
  /** The name of its entity. */
  kind: string;
  id: string;
}

export const nameOf = ({ kind, id }: Key) => `${kind}/${id}`;

/** For each device, or start of a server, that has changed the record: when it last did, by its own clock. */
export const Version = z.record(Id, Counter);
export type Version = z.infer<typeof Version>;

export type State = Record<string, unknown>;

/** A position in the server's log, with the start of the server that told it. */
export const Mark = z.object({
  run: Id,
  seq: Counter,
  /** Signed by the server, which by it notices that its disk was rolled back. */
  witness: z.string().max(200).optional(),
});
export type Mark = z.infer<typeof Mark>;
