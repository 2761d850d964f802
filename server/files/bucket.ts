import { AwsV4Signer } from "aws4fetch";
import { ApiError, infoOf } from "../../worker/contract/errors.ts";
import type { S3Config } from "../../worker/contract/instance-settings.ts";
import { type Message, message } from "../../worker/contract/message.ts";
import { NoAnswer, type Outgoing } from "../net/outgoing.ts";
import { RangeBlob } from "./range-blob.ts";
import { withRetries } from "./retry.ts";

const LINK_SECONDS = 15 * 60;
const CHUNK_BYTES = 4 * 1024 * 1024;
/** What AWS's SDKs retry in their standard mode, beside a failed connection. */
const TRANSIENT_STATUSES = [429, 500, 502, 503, 504];
const TRANSIENT_CODES = ["RequestTimeout", "SlowDown"];

export type Bucket = ReturnType<typeof openBucket>;

interface Reply {
  isAbsent: boolean;
  headers: Headers;
  bytes: Uint8Array<ArrayBuffer>;
}

class BucketError extends ApiError {
  constructor(
    bucket: string,
    cause: Message,
    readonly isTransient: boolean,
  ) {
    super("unavailable", message("bucket.failed", "The bucket “{bucket}” failed: {cause}", { bucket, cause }));
  }
}

export interface BucketConfig extends S3Config {
  prefix: string;
}

export function bucketUrl({ endpoint, bucket, usePathStyle }: S3Config): URL {
  const url = new URL(endpoint);
  const isAddress = /^(\[.*\]|[\d.]+|localhost)$/.test(url.hostname);
  url.pathname = url.pathname.replace(/\/*$/, usePathStyle || isAddress ? `/${bucket}/` : "/");
  if (!usePathStyle && !isAddress) url.hostname = `${bucket}.${url.hostname}`;
  return url;
}

/** What the addresses of its objects start with. */
export const placeOf = (config: BucketConfig) => bucketUrl(config).href + config.prefix;

/**
 * Objects in an S3-compatible store. Each method throws an ApiError if the store keeps failing.
 * The retrying client of aws4fetch is of no use here: it calls the global `fetch`, which checks no address.
 */
export function openBucket(config: BucketConfig, outgoing: Outgoing) {
  const { accessKeyId, accessKeySecret: secretAccessKey, insecureSkipTlsVerify } = config;
  const credentials = { accessKeyId, secretAccessKey, service: "s3", region: config.region || "us-east-1" };
  const urlOf = (name: string) =>
    bucketUrl(config).href + (config.prefix + name).split("/").map(encodeURIComponent).join("/");

  const failure = (cause: Message, isTransient: boolean) => new BucketError(config.bucket, cause, isTransient);

  /** One attempt, which is signed afresh and includes reading the body. */
  async function exchange(method: string, name: string, headers: Record<string, string>, body?: Blob): Promise<Reply> {
    const signed = await new AwsV4Signer({ ...credentials, method, url: urlOf(name), headers }).sign();
    const init = { method, headers: Object.fromEntries(signed.headers), body, insecureSkipTlsVerify };
    const response = await outgoing(signed.url.href, init).catch((error: Error) => {
      throw failure(infoOf(error), error instanceof NoAnswer);
    });
    const bytes = await response.arrayBuffer().catch(() => {
      throw failure(message("bucket.answer-broke-off", "its answer broke off."), true);
    });
    const isAbsent = response.status === 404 && (method === "HEAD" || method === "DELETE");
    if (response.ok || isAbsent) return { isAbsent, headers: response.headers, bytes: new Uint8Array(bytes) };
    const code = /<Code>(\w+)</.exec(new TextDecoder().decode(bytes))?.[1];
    const isTransient = TRANSIENT_STATUSES.includes(response.status) || TRANSIENT_CODES.includes(code ?? "");
    const answer = code ? `${response.status}, ${code}` : response.status;
    throw failure(message("bucket.bad-status", "it answered {answer}.", { answer }), isTransient);
  }

  /** Every call may be repeated, because an object's name is the hash of its bytes. */
  function send(method: string, name: string, headers: Record<string, string> = {}, body?: Blob): Promise<Reply> {
    return withRetries(
      () => exchange(method, name, headers, body),
      (error) => error instanceof BucketError && error.isTransient,
    );
  }

  async function range(name: string, start: number, end: number) {
    const { bytes } = await send("GET", name, { Range: `bytes=${start}-${end - 1}` });
    if (bytes.length !== end - start)
      throw failure(message("bucket.wrong-range", "it sent another part of a file than was asked for."), false);
    return bytes;
  }

  return {
    place: placeOf(config),
    async read(name: string): Promise<Blob | undefined> {
      const { isAbsent, headers } = await send("HEAD", name);
      if (isAbsent) return undefined;
      return new RangeBlob(Number(headers.get("Content-Length")), (start, end) => range(name, start, end), CHUNK_BYTES);
    },
    /** The store checks the bytes against `sha256`. */
    async write(name: string, content: Blob, sha256: string): Promise<void> {
      await send("PUT", name, { "X-Amz-Content-Sha256": sha256 }, content);
    },
    async remove(name: string): Promise<void> {
      await send("DELETE", name);
    },
    async link(name: string, headers: Headers): Promise<string> {
      const url = new URL(urlOf(name));
      url.searchParams.set("X-Amz-Expires", String(LINK_SECONDS));
      for (const header of ["content-type", "content-disposition"])
        url.searchParams.set(`response-${header}`, headers.get(header) ?? "");
      const signed = await new AwsV4Signer({ ...credentials, url: url.href, signQuery: true }).sign();
      // Not every store reads a plus as a space.
      return signed.url.href.replaceAll("+", "%20");
    },
  };
}
