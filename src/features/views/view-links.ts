import { searchIn } from "../../../worker/contract/view-filter.ts";
import type { View } from "../../../worker/contract/views.ts";
import { href } from "../../ui/href.ts";
import { orderInAddress } from "../search/orders.ts";

export function viewHref({ filter, orderBy }: View): string {
  const q = searchIn(filter);
  const order = orderInAddress(orderBy);
  return href("/", q === undefined ? { filter, order } : { q, order });
}
