import { readOwnError } from "../../worker/contract/failed-reply.ts";
import { t } from "../locales/i18n.ts";

/**
 * Navigates a hidden frame, because Chrome sends `<a download>` past the service worker. A download never loads in the
 * frame, so whatever does is a refusal.
 */
export function download(url: URL, onRefusal: (error: unknown) => void): void {
  const frame = Object.assign(document.createElement("iframe"), { hidden: true, src: url.href });
  frame.addEventListener("load", () => {
    const page = frame.contentDocument;
    if (!page?.body?.textContent.trim()) return;
    const error = readOwnError(page.querySelector("pre")?.textContent ?? "");
    frame.remove();
    onRefusal(error ?? new Error(t("A proxy in front of the server refused the download.")));
  });
  document.body.append(frame);
}
