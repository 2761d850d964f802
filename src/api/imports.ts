import { queryOptions, useQuery } from "@tanstack/preact-query";
import type { Import } from "../../worker/contract/transfer.ts";
import { queryClient } from "./cache.ts";
import { call } from "./client.ts";

const IMPORTS_KEY = "imports";
const POLL_INTERVAL = 500;

export const isAtWork = ({ state }: Import) => state === "RUNNING" || state === "UNDOING";

export const importsQuery = (pollInterval: number) =>
  queryOptions({
    queryKey: [IMPORTS_KEY],
    queryFn: async () => (await call("GET imports")).imports,
    staleTime: 0,
    refetchInterval: ({ state }) => !!state.data?.some(isAtWork) && pollInterval,
  });

export const useImports = () => useQuery(importsQuery(POLL_INTERVAL));

/** With the remarks that the list leaves out. */
export const useImportReport = ({ name, skippedCount, warningCount }: Import) =>
  useQuery({
    queryKey: ["import", name, skippedCount, warningCount],
    queryFn: () => call("GET imports/{id}", { name }),
  });

export const refreshImports = () => queryClient.invalidateQueries({ queryKey: [IMPORTS_KEY] });

export function sendImport(file: File, encoding: string, user?: string): Promise<Import> {
  const query = { filename: file.name, modifyTime: new Date(file.lastModified).toISOString(), encoding, user };
  return call("POST imports", { query, body: file }).finally(refreshImports);
}

export const cancelImport = ({ name }: Import) => call("POST imports/{id}:cancel", { name }).finally(refreshImports);
export const undoImport = ({ name }: Import) =>
  call("POST imports/{id}:undo", { name, query: { async: true } }).finally(refreshImports);
