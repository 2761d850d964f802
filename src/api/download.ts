import { ApiError } from "../../worker/contract/errors.ts";

/**
 * Navigates a hidden frame, because Chrome sends `<a download>` past the service worker. A download never loads in the
 * frame, so whatever does is a refusal.
 */
export function download(url: URL, onRefusal: (error: unknown) => void): void {
  const frame = Object.assign(document.createElement("iframe"), { hidden: true, src: url.href });
  frame.addEventListener("load", () => {
    const reply = frame.contentDocument?.querySelector("pre")?.textContent;
    if (!reply) return;
    frame.remove();
    onRefusal(ApiError.fromBody(JSON.parse(reply)));
  });
  document.body.append(frame);
}
