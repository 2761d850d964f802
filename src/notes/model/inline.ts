import type { Attachment } from "../../../worker/contract/attachments.ts";
import { filePath } from "../../../worker/contract/files.ts";

export const inlineImage = (image: Attachment) =>
  `![${image.filename.replace(/[[\]\\`*<$]/g, "\\$&")}](/${filePath(image)})`;

export const withoutInline = (content: string, { name }: Attachment) =>
  content.replace(new RegExp(String.raw`!\[(?:\\.|[^\]\\\n]){0,600}\]\(/?file/${name}/[^\s)]*\)\n?`, "g"), "");

/** Undoes `withoutInline` on `before`. If the text has changed since, the image goes to its end. */
export function withInlineAgain(content: string, before: string, attachment: Attachment): string {
  const removed = withoutInline(before, attachment);
  if (removed === before) return content;
  return removed === content ? before : `${content}\n${inlineImage(attachment)}`;
}
