import type { Job } from "../../worker/contract/jobs.ts";
import { call } from "../api/client.ts";
import { t } from "../locales/i18n.ts";
import { followJob } from "./follow-job.tsx";

/** Jobs that change many notes. */

export const startJob = (path: string, body?: object) => call<Job>("POST", path, { params: { async: true }, body });

export const finishJob = (job: Job) => followJob(t("Changing notes"), job);
