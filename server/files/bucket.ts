import { AwsV4Signer } from "aws4fetch";
import { ApiError } from "../../worker/contract/errors.ts";
import type { S3Config } from "../../worker/contract/instance-settings.ts";
import type { Outgoing } from "../net/outgoing.ts";
import { RangeBlob } from "./range-blob.ts";

const LINK_SECONDS = 15 * 60;
const CHUNK_BYTES = 4 * 1024 * 1024;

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

/** Objects in an S3-compatible store. Each method throws an ApiError if the store fails. */
export function openBucket(config: BucketConfig, outgoing: Outgoing) {
  const { accessKeyId, accessKeySecret: secretAccessKey, insecureSkipTlsVerify } = config;
  const credentials = { accessKeyId, secretAccessKey, service: "s3", region: config.region || "us-east-1" };
  const urlOf = (name: string) =>
    bucketUrl(config).href + (config.prefix + name).split("/").map(encodeURIComponent).join("/");

  async function send(
    method: string,
    name: string,
    headers: Record<string, string> = {},
    body?: Blob,
  ): Promise<Response> {
    const signed = await new AwsV4Signer({ ...credentials, method, url: urlOf(name), headers }).sign();
    const response = await outgoing(signed.url.href, {
      method,
      headers: Object.fromEntries(signed.headers),
      body,
      insecureSkipTlsVerify,
    }).catch((error: Error) => Promise.reject(failure(error.message)));
    if (response.ok || (response.status === 404 && method !== "PUT" && method !== "GET")) return response;
    const code = /<Code>(\w+)</.exec(await response.text())?.[1];
    throw failure(`it answered ${response.status}${code ? `, ${code}` : ""}.`);
  }

  const failure = (cause: string) => new ApiError("unavailable", `The bucket “${config.bucket}” failed: ${cause}`);

  async function range(name: string, start: number, end: number) {
    const bytes = new Uint8Array(await (await send("GET", name, { Range: `bytes=${start}-${end - 1}` })).arrayBuffer());
    if (bytes.length !== end - start) throw failure("it sent another part of a file than was asked for.");
    return bytes;
  }

  return {
    async read(name: string): Promise<Blob | undefined> {
      const { ok, headers } = await send("HEAD", name);
      return ok
        ? new RangeBlob(Number(headers.get("Content-Length")), (start, end) => range(name, start, end), CHUNK_BYTES)
        : undefined;
    },
    /** The store checks the bytes against `sha256`. */
    async write(name: string, content: Blob, sha256: string): Promise<void> {
      await (await send("PUT", name, { "X-Amz-Content-Sha256": sha256 }, content)).arrayBuffer();
    },
    async remove(name: string): Promise<void> {
      await (await send("DELETE", name)).arrayBuffer();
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
