const CALLS = { most: 1000, milliseconds: 10_000 };
/** A widget that answers its own change with another would write for ever. */
const UNATTENDED_WRITES = { most: 30, milliseconds: 60_000 };

function counter({ most, milliseconds }: typeof CALLS) {
  let times: number[] = [];
  return (now: number) => {
    times = [...times.filter((time) => now - time < milliseconds), now];
    return times.length <= most;
  };
}

/** Says whether a widget may make one more call. `isAttended` holds just after a click or a key. */
export function createPace() {
  const countCall = counter(CALLS);
  const countWrite = counter(UNATTENDED_WRITES);
  return (method: string, isAttended: boolean, now: number) =>
    countCall(now) && (isAttended || /^(search|read|dayNote)$/.test(method) || countWrite(now));
}
