import type { Attachment } from "../../../worker/contract/attachments.ts";
import { filePath } from "../../../worker/contract/files.ts";

export const inlineImage = (image: Attachment) =>
  `![${image.filename.replace(/[[\]\\`*<$]/g, "\\$&")}](/${filePath(image)})`;

export const withoutInline = (content: string, { name }: Attachment) =>
  content.replace(new RegExp(String.raw`!\[(?:\\.|[^\]\\\n]){0,600}\]\(/?file/${name}/[^\s)]*\)\n?`, "g"), "");
