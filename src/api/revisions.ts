import { call } from "./client.ts";

export async function listRevisions(name: string, page: { pageSize: number; pageToken?: string }) {
  const { revisions, nextPageToken } = await call("GET memos/{id}/revisions", {
    name,
    query: { ...page, view: "SUMMARY" },
  });
  // The reply's type allows either view.
  return { revisions: revisions.filter((revision) => "snippet" in revision), nextPageToken };
}
