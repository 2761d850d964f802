import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { inOrder } from "../api/in-order.ts";
import { useReread } from "../api/reread.ts";
import { showError } from "./toasts.ts";

interface Choice<Value> {
  value: Value;
  isSaved: boolean;
}

/**
 * A stored value that shows what was chosen at once, and what is stored as soon as the save has failed or been read back.
 * If `save` gives no promise, it is taken to have changed `stored` already.
 */
export function useChoice<Value extends string | boolean>(stored: Value, save: (value: Value) => unknown) {
  const [chosen, setChosen] = useState<Choice<Value>>();
  const enqueue = useMemo(inOrder, []);
  const saved = chosen?.isSaved ? chosen : undefined;

  function replace(old: Choice<Value> | undefined, next?: Choice<Value>): void {
    setChosen((latest) => (latest === old ? next : latest));
  }

  useLayoutEffect(() => {
    if (saved?.value === stored) replace(saved);
  }, [saved, stored]);
  useReread(saved, () => replace(saved));

  async function choose(value: Value): Promise<void> {
    const choice = { value, isSaved: false };
    setChosen(choice);
    try {
      const isStoredLater = await enqueue(async () => {
        const saving = save(value);
        await saving;
        return saving instanceof Promise;
      });
      replace(choice, isStoredLater ? { value, isSaved: true } : undefined);
    } catch (error) {
      replace(choice);
      showError(error);
    }
  }

  return [chosen ? chosen.value : stored, choose] as const;
}
