import type { User } from "../../contract/users.ts";
import type { Reader } from "../model/access/readable.ts";

/** The user on whose behalf something runs. */
export interface Actor {
  id: number;
  username: string;
}

/** Whoever sent a request. Someone who is not signed in has the id 0, and no role. */
export interface Caller extends Actor, Reader {
  uid?: string;
  role?: User["role"];
  /** What they showed, so that a long request can tell when it has been revoked. */
  sessionUid?: string;
  tokenUid?: string;
}
