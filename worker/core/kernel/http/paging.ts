import { ApiError } from "../../../contract/errors.ts";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../../../contract/limits.ts";
import { message } from "../../../contract/message.ts";

interface PageQuery {
  pageSize?: number;
  pageToken?: string;
}

export const pageSizeOf = ({ pageSize = 0 }: PageQuery) =>
  pageSize > 0 ? Math.min(pageSize, MAX_PAGE_SIZE) : DEFAULT_PAGE_SIZE;

export const badPageToken = () =>
  new ApiError(
    "invalid",
    message("request.bad-page-token", "pageToken: it is not a token that this list gave out for this order."),
  );

/** For `pageById`: the ids of a page are below this one. */
export function pageStart({ pageToken = "" }: PageQuery): number {
  if (!/^\d{0,15}$/.test(pageToken)) throw badPageToken();
  return pageToken ? Number(pageToken) : Number.MAX_SAFE_INTEGER;
}

/**
 * Pages rows by their id, newest first. `read` gives at most `limit` rows whose id is below `below`.
 * `fit` may end the page early: it says how many of these rows it has room for.
 */
export function pageById<Row extends { id: number }>(
  query: PageQuery,
  read: (below: number, limit: number) => Row[],
  fit = (rows: Row[]) => rows.length,
) {
  const pageSize = pageSizeOf(query);
  const rows = read(pageStart(query), pageSize + 1);
  const size = fit(rows.slice(0, pageSize));
  return { rows: rows.slice(0, size), nextPageToken: rows.length > size ? String(rows[size - 1]?.id) : "" };
}
