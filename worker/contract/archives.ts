/** The archives that an import unpacks, by their names. */

/** Those that an export may wrap in one more archive. */
const WRAPPED = "zip|textpack|bear2?bk|jex";

export const WRAPPED_ARCHIVE = new RegExp(`\\.(${WRAPPED})$`, "i");
export const ARCHIVE = new RegExp(`\\.(${WRAPPED}|tar|tgz|gz)$`, "i");
