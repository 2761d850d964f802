/** Lets waiting requests have their turn between two slices of long work. */
export const pause = () => new Promise<void>((resolve) => setTimeout(resolve));
