import { useEffect, useState } from "preact/hooks";

/** Follows a text once it has stayed the same for `delay` milliseconds. */
export function useRested(text: string, delay: number): string {
  const [rested, setRested] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setRested(text), delay);
    return () => clearTimeout(timer);
  }, [text]);
  return rested;
}
