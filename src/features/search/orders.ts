const ORDERS = new Map([
  ["oldest", "create_time asc"],
  ["edited", "update_time"],
  ["relevance", "relevance"],
]);

/** The API's `orderBy` for the `order` in the address. */
export const orderOf = (params: URLSearchParams, pinnedFirst: boolean) =>
  ORDERS.get(params.get("order") ?? "") ?? (pinnedFirst ? "pinned,create_time" : "create_time");
