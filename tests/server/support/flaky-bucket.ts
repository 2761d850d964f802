import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

const refuse = (status, code) => (response) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);

/** The ways in which a store fails. Each takes the place of one answer. */
export const FAULTS = {
  busy: refuse(503, "SlowDown"),
  internal: refuse(500, "InternalError"),
  timeout: refuse(400, "RequestTimeout"),
  denied: refuse(403, "AccessDenied"),
  reset: (response) => response.destroy(),
  cut: (response) => response.writeHead(206, { "Content-Length": 1e6 }).write("some", () => response.destroy()),
};

/**
 * A stand-in for S3 on loopback, which checks no signature. `faultFor` may give one of FAULTS for a request, or a promise
 * that delays it. It has no test runner's hooks, so call `stop`.
 */
export async function startFlakyBucket() {
  const bucket = {
    objects: new Map(),
    requests: [],
    faultFor: () => undefined,
    /** The next requests with this method get these faults, one each. */
    failNext(method, ...faults) {
      bucket.faultFor = (request) => (request.method === method ? faults.shift() : undefined);
    },
  };

  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const url = new URL(request.url, "http://bucket");
    const key = url.pathname.split("/").at(-1);
    const body = await buffer(request);
    bucket.requests.push(method);
    const fault = await bucket.faultFor({ method, key, url });
    if (fault) return fault(response);
    if (method === "PUT") bucket.objects.set(key, body);
    if (method === "DELETE") bucket.objects.delete(key);
    if (method === "PUT" || method === "DELETE") return response.end();
    const object = bucket.objects.get(key);
    if (!object) return refuse(404, "NoSuchKey")(response);
    const range = /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? "");
    const start = Number(range?.[1] ?? 0);
    const end = range?.[2] ? Number(range[2]) + 1 : object.length;
    if (range) response.setHeader("Content-Range", `bytes ${start}-${end - 1}/${object.length}`);
    response.setHeader("Content-Type", url.searchParams.get("response-content-type") ?? "application/octet-stream");
    response.writeHead(range ? 206 : 200, { "Content-Length": end - start }).end(object.subarray(start, end));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const s3Config = { endpoint, bucket: "notes", accessKeyId: "id", accessKeySecret: "secret" };
  return Object.assign(bucket, {
    /** The body of a PATCH of `instance/settings/STORAGE`. */
    setting: { storageSetting: { storageType: "S3", s3Config } },
    stop: () => server.close().closeAllConnections(),
  });
}
