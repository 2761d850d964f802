import type { Capability } from "../../contract/instance.ts";
import type { Caller } from "./actor.ts";
import type { HandlersOf } from "./store/hooks.ts";
import type { Stores } from "./stores.ts";

/** The parts of one running core. */
export interface Services extends Stores {
  capabilities: readonly Capability[];
  jobs: Jobs;
  handlersOf: HandlersOf;
  answer(request: Request, sender: Sender): Promise<Response>;
  /** Gives what `create` made for this core, and calls it on first use. A feature keeps its state in memory this way. */
  service<Service>(create: (services: Services) => Service): Service;
}

export interface Jobs {
  /** Resolves when the job has come to rest. A failure is stored in the job. */
  run(id: number, input?: Blob): Promise<void>;
  /** Runs the jobs that a closed tab left unfinished. */
  resume(): Promise<void>;
}

/** What is known of a request's sender beyond what the request says. */
export interface Sender {
  /** The network address that the request came from. */
  address?: string;
  /** A script acts for its author. `chain` is as in `Origin`. */
  script?: { actor: Caller; chain: number[] };
}

export type Answer = Services["answer"];
