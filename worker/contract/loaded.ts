import { ApiError } from "../../contract/errors.ts";

/** Code cannot be had offline before it is stored, nor at the moment of an update. A browser tries again only after a reload. */
export const loaded = <Code>(loading: Promise<Code>): Promise<Code> =>
  loading.catch(() => {
    throw new ApiError(
      "unavailable",
      "The importer could not be loaded. Go online, reload the page and import the file again: what is here is not added twice.",
    );
  });
