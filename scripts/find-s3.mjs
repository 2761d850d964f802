import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const INSTALLED_AT = resolve("node_modules/.cache/minio");

/** The path of a MinIO server to test against, if there is one. */
export const findS3Server = () =>
  [...(process.env.PATH ?? "").split(delimiter), join(INSTALLED_AT, "bin")]
    .map((folder) => join(folder, "minio"))
    .find(existsSync);
