import type { Caller } from "../../kernel/actor.ts";
import { randomCode } from "../../kernel/bytes/secrets.ts";
import type { Services } from "../../kernel/services.ts";
import { createPasswords, type Passwords } from "./passwords.ts";
import { createSigner, type Signer } from "./signer.ts";
import { createThrottle, type Throttle } from "./throttle.ts";

/** What signing in keeps in memory. */
export interface Auth {
  passwords: Passwords;
  signer: Signer;
  throttle: Throttle;
  /** How to end each request that stays open, and who sent it. */
  openRequests: Map<() => void, Caller>;
  /** It counts only while a server has no admin. */
  setupCode: string;
}

export const authOf = ({ service }: Pick<Services, "service">) => service(createAuth);

const createAuth = ({ platform, store }: Services): Auth => ({
  passwords: createPasswords(),
  signer: createSigner(platform, store),
  throttle: createThrottle(platform.now),
  openRequests: new Map(),
  setupCode: randomCode(),
});
