// Installs MinIO from conda-forge for the tests of S3 storage, if the machine has none.
import { spawnSync } from "node:child_process";
import { findS3Server, INSTALLED_AT } from "./find-s3.mjs";

if (!findS3Server()) {
  const { error } = spawnSync(
    "micromamba",
    ["create", "-y", "-q", "-p", INSTALLED_AT, "-c", "conda-forge", "minio-server"],
    {
      stdio: "inherit",
    },
  );
  const hasNoInstaller = error?.code === "ENOENT";
  if (hasNoInstaller)
    console.warn("Neither minio nor micromamba is on the PATH, so the tests of S3 storage are skipped.");
  if (!findS3Server() && (!hasNoInstaller || process.env.CI)) {
    console.error("Could not install MinIO. Put minio on the PATH.");
    process.exit(1);
  }
}
