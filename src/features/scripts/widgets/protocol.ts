/** The messages between the app and a widget's frame. The app trusts nothing that the frame sends. */

export type ToFrame =
  | { type: "start"; source: string; methods: readonly string[]; language: string }
  | { type: "look"; css: string }
  | { type: "note"; note: unknown }
  | { type: "change" }
  | { type: "ping" }
  | { type: "reply"; id: number; result?: unknown; error?: string };

export type FromFrame =
  | { type: "call"; id: number; method: string; args: string }
  | { type: "height"; height: number }
  | { type: "open"; name: string }
  | { type: "error"; message: string }
  | { type: "blocked"; directive: string }
  /** The widget's own code is about to run. */
  | { type: "busy"; time: number }
  | { type: "pong" };
