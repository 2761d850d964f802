const PING_INTERVAL = 1000;
/** Pings are counted, and not seconds, because a hidden tab's timers are slowed. */
const MAX_UNANSWERED = 5;

interface Frame {
  ping(): void;
  onHang(isCause: boolean): void;
}

const watched = new Set<Frame & { unanswered: number; busyTime: number }>();
let timer: number | undefined;

/** Widgets' frames share a thread, so one that hangs silences all. That is the one whose code began to run last. */
function check(): void {
  const frames = [...watched];
  const silent = frames.filter((frame) => ++frame.unanswered > 2);
  if (silent.some(({ unanswered }) => unanswered > MAX_UNANSWERED)) {
    const last = Math.max(...silent.map(({ busyTime }) => busyTime));
    for (const frame of silent) frame.onHang(frame.busyTime === last);
  }
  for (const frame of watched) frame.ping();
}

export function watchFrame(frame: Frame) {
  const state = { ...frame, unanswered: 0, busyTime: 0 };
  watched.add(state);
  timer ??= setInterval(check, PING_INTERVAL);
  return {
    answered(): void {
      state.unanswered = 0;
    },
    wasBusy(busyTime: number): void {
      state.busyTime = busyTime;
    },
    end(): void {
      watched.delete(state);
      if (watched.size > 0) return;
      clearInterval(timer);
      timer = undefined;
    },
  };
}
