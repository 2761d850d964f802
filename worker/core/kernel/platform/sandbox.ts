import { type Message, message } from "../../../contract/message.ts";

/** What the core asks of whatever runs a script. Everything crosses as plain data. */

export const LIMITS = {
  /** Of its own work. Waiting for the API does not count. */
  busySeconds: 5,
  totalSeconds: 60,
  megabytes: 64,
  calls: 2000,
  resultLength: 1_000_000,
  logLines: 200,
  logLength: 2000,
  /** Each has a thread and its memory. */
  runsAtOnce: 3,
};

export interface Task {
  source: string;
  params: string;
}

/** A script can catch an error, unless it is fatal. */
export type CallReply = { json: string } | { error: Message; isFatal?: boolean };

export interface Outcome {
  /** JSON. */
  result?: string;
  error?: Message;
  logs: string[];
}

export type CallApi = (message: string) => Promise<CallReply>;
export type Sandbox = (task: Task, call: CallApi) => Promise<Outcome>;

export const tookTooLong = (seconds: number) =>
  message("script.timed-out", "The script was stopped after {seconds} seconds. It may have an endless loop.", {
    seconds,
  });
