import { useQuery } from "@tanstack/preact-query";
import { call } from "../../api/client.ts";
import { can, USER_KEY } from "../../api/session.ts";

/** A linked device would open again at once, unless its profile has a password of its own. */
export function useCanSignOut(): boolean {
  const { data } = useQuery({
    queryKey: [USER_KEY, "profiles"],
    queryFn: () => call("GET auth/profiles"),
    enabled: can("LINKED"),
  });
  return !can("LINKED") || !!data?.profiles.some(({ hasPassword }) => hasPassword);
}
