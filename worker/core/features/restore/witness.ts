import { hmac } from "@noble/hashes/hmac.js";
import { sha256 as hash } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Services } from "../../kernel/services.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { signInFirst } from "../../model/access/readable.ts";
import { currentRun, endOfRun } from "../../model/replica/runs.ts";
import { setupNotice } from "../auth/setup-code.ts";
import { pauseAccess, pauseTime } from "./pause.ts";

/**
 * A disk that was rolled back shows no sign of it. So the server gives each device and each browser's session a signed note of how
 * far its history has come, and is shown that again. If the database never came so far, it has been rolled back.
 * No reply leaves before its state is on disk, so a power cut cannot look like that.
 */

const SIGNATURE_LENGTH = 32;

function signatureOf(sql: Sql, text: string): string | undefined {
  const key = readMeta(sql, "signingKey");
  return key && bytesToHex(hmac(hash, utf8(key), utf8(`witness ${text}`))).slice(0, SIGNATURE_LENGTH);
}

/** Nothing until the server has a key, which the first sign-in makes. */
export function issueWitness(sql: Sql): string | undefined {
  const run = currentRun(sql);
  const end = run && endOfRun(sql, run.uid);
  if (!end) return undefined;
  // Not the present time, so that an idle device has nothing new to store.
  const time = Math.max(run.startTime, pauseTime(sql));
  const text = [run.uid, end.seq, end.revocations, time].join("-");
  const signature = signatureOf(sql, text);
  return signature && `${text}-${signature}`;
}

/** Pauses all access if the witness shows a rollback. One that is made up is ignored. @throws ApiError if it has paused */
export function checkWitness(services: Services, witness = ""): void {
  const { sql, now, warn } = services.platform;
  const [run = "", seq, revocations, time, signature = ""] = witness.split("-");
  const expected = signatureOf(sql, [run, seq, revocations, time].join("-"));
  // Comparing hashes takes a time that says nothing of the signature.
  if (!expected || sha256(signature) !== sha256(expected)) return;
  // It tells of a loss for which access has been paused already.
  if (Number(time) < pauseTime(sql)) return;
  const end = endOfRun(sql, run);
  if (end && Number(seq) <= end.seq && Number(revocations) <= end.revocations) return;

  // A machine that was rolled back may have its old time too.
  pauseAccess(services, Math.max(now(), Number(time) + 1));
  warn?.(setupNotice(services) ?? "");
  throw signInFirst();
}
