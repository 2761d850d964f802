import { ApiError } from "./errors.ts";
import { message } from "./message.ts";

export const NOT_STORED = message(
  "app.not-stored",
  "This part of Satchel is not stored yet. Go online and reload the page.",
);

/**
 * For each lazy import in the worker. Code cannot be fetched offline before it is stored, nor at the moment of an update,
 * and a browser tries again only after a reload.
 */
export const loaded = <Code>(loading: Promise<Code>): Promise<Code> =>
  loading.catch((error) => {
    if (!(error instanceof TypeError)) throw error;
    throw new ApiError("unavailable", NOT_STORED);
  });
