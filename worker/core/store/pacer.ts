import { pause } from "../../contract/pause.ts";

const TURN_MILLISECONDS = 15;

/** For long loops: awaiting the result lets waiting requests in, whenever the loop has had its turn. */
export function createPacer(): () => Promise<void> | undefined {
  let turnEnds = performance.now() + TURN_MILLISECONDS;
  return () => {
    if (performance.now() < turnEnds) return undefined;
    return pause().then(() => {
      turnEnds = performance.now() + TURN_MILLISECONDS;
    });
  };
}
