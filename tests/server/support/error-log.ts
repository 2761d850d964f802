import { onTestFinished, vi } from "vitest";

/** Gives what a server in this process has written to standard error. */
export function watchErrorLog() {
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => error.mockRestore());
  return () => error.mock.calls.flat();
}
