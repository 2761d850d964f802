import { useEffect } from "preact/hooks";
import { queryClient } from "./cache.ts";

/** A save is nearly always announced and shown well within this time. */
const ANNOUNCEMENT_WAIT = 1000;

/**
 * For a control that shows a saved value of its own until the stored one matches. The two may never match: the save
 * changed nothing, or another tab changed it again. So if `saved` stays set, the screen is read again and `onReread` called.
 */
export function useReread(saved: object | undefined, onReread: () => void): void {
  useEffect(() => {
    if (!saved) return;
    let isWanted = true;
    const timer = setTimeout(async () => {
      await queryClient.refetchQueries({ type: "active" });
      if (isWanted) onReread();
    }, ANNOUNCEMENT_WAIT);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [saved]);
}
