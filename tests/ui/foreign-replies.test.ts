import { expect, onTestFinished, test, vi } from "vitest";
import { call } from "../../src/api/client.ts";
import { ApiError } from "../../worker/contract/errors.ts";
import { verbatim } from "../../worker/contract/message.ts";

const PAGE = "<html><body><h1>nginx</h1></body></html>";

/** Answers with each reply in turn, and with the last from then on. */
function answerWith(...replies) {
  const fetch = vi.fn(async () => (replies.length > 1 ? replies.shift() : replies[0])());
  vi.stubGlobal("fetch", fetch);
  onTestFinished(() => vi.unstubAllGlobals());
  return fetch;
}

const save = () => call("POST memos", { body: { content: "words" } });

test.each([
  [413, PAGE, "invalid", /refuses requests of this size/],
  [413, '{"message":"Request Entity Too Large"}', "invalid", /refuses requests of this size/],
  [403, PAGE, "unavailable", /firewall.*HTTP 403/],
  [401, "", "unavailable", /sign in to it/],
  [404, '{"code":404,"message":"No route"}', "unavailable", /other than Satchel.*HTTP 404/],
  [429, "null", "unavailable", /limiting requests/],
  [200, PAGE, "unavailable", /sign-in page/],
])("a proxy's %i with %j is explained, and not sent again", async (status, body, kind, message) => {
  const fetch = answerWith(() => new Response(body, { status }));
  await expect(save()).rejects.toMatchObject({ kind, message: expect.stringMatching(message) });
  expect(fetch).toHaveBeenCalledTimes(1);
});

test("a request that a proxy could not pass on is sent again under its key", async () => {
  const fetch = answerWith(
    () => new Response(PAGE, { status: 502 }),
    () => Promise.reject(new TypeError("Failed to fetch")),
    () => Response.json({ name: "memos/a" }),
  );
  expect(await save()).toEqual({ name: "memos/a" });
  const keys = fetch.mock.calls.map(([, init]) => init.headers["Idempotency-Key"]);
  expect(keys).toEqual([keys[0], keys[0], keys[0]]);
});

test("Satchel's own 503 is passed on at once", async () => {
  const fetch = answerWith(() => new ApiError("unavailable", verbatim("Busy."), "DATABASE_BUSY").toResponse());
  await expect(save()).rejects.toMatchObject({ message: "Busy.", reason: "DATABASE_BUSY" });
  expect(fetch).toHaveBeenCalledTimes(1);
});
