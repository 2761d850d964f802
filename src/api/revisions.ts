import type { RevisionSummary } from "../../worker/contract/revisions.ts";
import { call } from "./client.ts";

interface SummaryPage {
  revisions: RevisionSummary[];
  nextPageToken: string;
}

export const listRevisions = (name: string, page: { pageSize: number; pageToken?: string }) =>
  call<SummaryPage>("GET", `${name}/revisions`, { params: { ...page, view: "SUMMARY" } });
