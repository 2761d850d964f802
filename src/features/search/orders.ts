import type { ViewOrder } from "../../../worker/contract/views.ts";
import { t } from "../../locales/i18n.ts";

/** The API's `orderBy` for each `order` in the address. */
const ORDERS = new Map<string, ViewOrder>([
  ["oldest", "create_time asc"],
  ["edited", "update_time"],
  ["relevance", "relevance"],
]);

export const orderLabels = () => ({
  "": t("Newest first"),
  oldest: t("Oldest first"),
  edited: t("Last edited"),
  relevance: t("Best match"),
});

export const viewOrderOf = (order: string | null): ViewOrder => ORDERS.get(order ?? "") ?? "";

export const orderInAddress = (orderBy?: ViewOrder) => [...ORDERS].find(([, known]) => known === orderBy)?.[0] ?? "";

export const orderOf = (params: URLSearchParams, pinnedFirst: boolean) =>
  viewOrderOf(params.get("order")) || (pinnedFirst ? "pinned,create_time" : "create_time");
