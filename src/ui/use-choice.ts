import { useEffect, useState } from "preact/hooks";
import { showError } from "./toasts.ts";

/** A stored value that shows what was chosen at once. Otherwise a redraw during the save would put the old one back. */
export function useChoice(stored: string, save: (value: string) => Promise<unknown>) {
  const [chosen, setChosen] = useState<{ value: string; isSaved?: boolean }>();
  useEffect(() => void (chosen?.isSaved && setChosen(undefined)), [stored]);
  useEffect(() => void (chosen?.isSaved && chosen.value === stored && setChosen(undefined)), [chosen]);

  function choose(value: string): void {
    const choice = { value };
    const settle = (next?: typeof chosen) => setChosen((latest) => (latest === choice ? next : latest));
    setChosen(choice);
    save(value).then(
      () => settle({ value, isSaved: true }),
      (error) => {
        settle();
        showError(error);
      },
    );
  }

  return [chosen?.value ?? stored, choose] as const;
}
