import { z } from "zod";
import { isStorableTime } from "../../../contract/wire.ts";

/** Building blocks for the states of kinds. */

/** Unix seconds. */
export const Seconds = z.int().refine(isStorableTime, "must lie between the years 1 and 9999");

export const listOf = <Item extends z.ZodType<{ uid: string }>>(item: Item) =>
  z.array(item).refine((items) => new Set(items.map(({ uid }) => uid)).size === items.length, "has an id twice");

const A_DAY = 24 * 60 * 60;

/** When something went to the trash, by the server's clock. A wrong one must not cut its time there short. */
export const trashTime = (claimed: number, now: number) => (Math.abs(claimed - now) <= A_DAY ? claimed : now);
