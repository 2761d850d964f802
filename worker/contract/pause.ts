/** Waits. With no duration, it lets waiting work have its turn between two slices of long work. */
export const pause = (milliseconds = 0) => new Promise<void>((resolve) => setTimeout(resolve, milliseconds));
