import { QueryClient } from "@tanstack/preact-query";

/** Nothing goes stale with time: `live.ts` refreshes exactly what a change touches. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // The default would pause every query while the device is offline.
      networkMode: "always",
      staleTime: Number.POSITIVE_INFINITY,
      retry: false,
      structuralSharing: false,
    },
    mutations: { networkMode: "always" },
  },
});
