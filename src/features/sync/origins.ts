import { useQuery } from "@tanstack/preact-query";
import type { Conflict } from "../../../worker/contract/sync.ts";
import { resourceQuery } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";

/** Says where each of a conflict's two edits was made. Only the server knows the names of the devices. */
export function useOrigins({ first, second }: Conflict): { first: string; second: string } | undefined {
  const devices = useQuery({
    ...resourceQuery("GET sync/devices"),
    enabled: !!first.device && first.device !== second.device,
  }).data?.devices;

  function originOf({ device, isFromHere }: Conflict["first"]): string {
    const name = devices?.find((listed) => listed.name === device)?.displayName;
    if (isFromHere) return name ? t("{name} (this device)", { name }) : t("Written here");
    if (name) return name;
    return devices ? t("The server, or a removed device") : t("Written elsewhere");
  }

  if (!second.device || first.device === second.device) return undefined;
  return { first: originOf(first), second: originOf(second) };
}
