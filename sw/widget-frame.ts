export const WIDGET_FRAME = "widget-frame.html";

/**
 * A Content Security Policy stops requests, but not the connections and name lookups that a browser makes ahead of them.
 * This header does, and has no form as a meta tag.
 */
export function withNoConnections(response: Response): Response {
  const headers = new Headers(response.headers);
  headers.set("Connection-Allowlist", "()");
  return new Response(response.body, { status: response.status, headers });
}
