import { EditorView } from "@codemirror/view";
import { filePath } from "../../../../worker/contract/files.ts";
import type { EditorHost } from "../../registries.ts";
import { htmlToMarkdown } from "./html-to-markdown.ts";
import { isInCode } from "./markdown-support.ts";

const MAX_HTML_LENGTH = 20_000_000;

/** Pasted HTML becomes Markdown. Pasting with Shift gives no HTML, and so stays plain. */
export const pasteAsMarkdown = (host: () => EditorHost) =>
  EditorView.domEventHandlers({
    paste({ clipboardData }, view) {
      const html = clipboardData?.getData("text/html") ?? "";
      const isAddress = /^https?:\/\/\S+$/.test(clipboardData?.getData("text/plain").trim() ?? "");
      if (!html || isAddress || html.length > MAX_HTML_LENGTH || isInCode(view.state, view.state.selection.main.from))
        return false;
      const markdown = htmlToMarkdown(html, (file) =>
        host()
          .attach([file])
          .map((image) => `/${filePath(image)}`)
          .join(),
      );
      if (markdown)
        view.dispatch(view.state.replaceSelection(markdown), { scrollIntoView: true, userEvent: "input.paste" });
      return !!markdown;
    },
  });
