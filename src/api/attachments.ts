import { keepPreviousData, useInfiniteQuery } from "@tanstack/preact-query";
import type { Attachment } from "../../worker/contract/attachments.ts";
import { filePath } from "../../worker/contract/files.ts";
import { call } from "./client.ts";
import { SUMMARY_KEY } from "./summaries.ts";

export function fileUrl(attachment: Attachment, form?: "thumbnail" | "download"): string {
  const flags = [form, attachment.deleteTime && "showDeleted"].flatMap((flag) => (flag ? `${flag}=true` : []));
  return `${filePath(attachment)}${flags.length > 0 ? "?" : ""}${flags.join("&")}`;
}

export const trashAttachment = ({ name }: Attachment) => call("DELETE attachments/{id}", { name });
/** Is refused if a note shows the file, which would then stay. */
export const trashUnusedAttachment = ({ name }: Attachment) =>
  call("DELETE attachments/{id}", { name, query: { unlessShown: true } });
export const restoreAttachment = ({ name }: Attachment) => call("POST attachments/{id}:undelete", { name });

export const useAttachments = (list: { filter?: string; state?: "DELETED" }) =>
  useInfiniteQuery({
    queryKey: [SUMMARY_KEY, "attachments", list],
    queryFn: ({ pageParam }) => call("GET attachments", { query: { ...list, pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
    placeholderData: keepPreviousData,
  });
