/**
 * Tells a one-letter shortcut from the first letter of a word that was typed outside any field.
 *
 * After the mouse, a field, a menu or a dialog, a letter may be either. So its command waits a moment: if another
 * character follows, all of them are text. Once a command has stood alone, keys are commands at once,
 * until they rest. Only those that change a note go on waiting, briefly.
 */

/** How long a command waits for another key, by what a mistake would cost. */
export const WAITS = {
  /** For a key that practised hands follow with text at once. */
  short: 300,
  /** Longer than the usual pause between two keys of a word. */
  usual: 500,
  /** Longer than a slow typist's pause. */
  slow: 1200,
};
/** After this long with no command, the person may have turned to writing. */
const REST = 2500;
/** A sequence such as `g t` may take this long, and text ends after such a pause. */
const LONG_WAIT = 1500;

/** What the latest key means as a shortcut. */
export type Meaning =
  /** `isHarmless`: it only moves the focus or a mark, so it need not wait. `changesNote`: at once, with no field or dialog first. */
  | { kind: "command"; run(): unknown; isHarmless: boolean; changesNote?: boolean; wait?: number }
  /** The first key of a sequence. */
  | { kind: "prefix" }
  | { kind: "none" };

/** The characters that have come in quick succession. */
interface Burst {
  text: string;
  /** `open`: shortcuts that did no harm. `closed`: one more character makes it text. */
  state: "open" | "prefix" | "closed" | "text";
  /** When the last of them came. */
  time: number;
  waiting?(): unknown;
  /** The command that waits came amid others. */
  followsCommand?: boolean;
}

interface TextTarget {
  /** Hands over the first characters, and says whether a field has taken the focus for the rest. */
  redirect(text: string): boolean;
  /** Gets all of a text that no field took. */
  offer(text: string): void;
}

export function createTypingGuard(target: TextTarget) {
  let commandingUntil = 0;
  let burst: Burst | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function runCommand(run: () => unknown): void {
    commandingUntil = performance.now() + REST;
    run();
  }

  function takeBurst(): Burst | undefined {
    const taken = burst;
    burst = undefined;
    clearTimeout(timer);
    return taken;
  }

  /** No more characters belong to the burst. */
  function settle(): void {
    const ended = takeBurst();
    if (ended?.state === "text") target.offer(ended.text);
    else if (ended?.waiting) runCommand(ended.waiting);
  }

  /** A letter that is no shortcut begins a text, however late the next one comes. */
  function timeOut(): void {
    const letter = burst?.state === "closed" && !burst.waiting ? burst.text : "";
    settle();
    if (/^\p{L}$/u.test(letter)) target.redirect(letter);
  }

  function keep(next: Omit<Burst, "time">, wait: number): void {
    takeBurst();
    burst = { ...next, time: performance.now() };
    timer = setTimeout(timeOut, wait);
  }

  /** Within a burst the typist's own pace tells how long the next key may take. A first key has none to go by. */
  function waitFor(wait = WAITS.usual): number {
    if (!burst) return wait;
    const pause = performance.now() - burst.time;
    return Math.min(Math.max(2 * pause, WAITS.usual), LONG_WAIT);
  }

  function takeAsText(text: string): void {
    takeBurst();
    if (!target.redirect(text)) keep({ text, state: "text" }, LONG_WAIT);
  }

  function takeAmidCommands(character: string, { run, changesNote }: Meaning & { kind: "command" }): void {
    takeBurst();
    if (changesNote) keep({ text: character, state: "closed", waiting: run, followsCommand: true }, WAITS.usual);
    else runCommand(run);
  }

  return {
    settle,

    /** The first key of the sequence that is being pressed. */
    prefix: () => (burst?.state === "prefix" ? burst.text.slice(-1) : undefined),

    /** Whether Space, Enter and Backspace belong to a text, and must not press what has the focus. */
    isInWord: () => !!burst && burst.state !== "open",

    /** The person has turned to something else, and may type next. */
    doubt(): void {
      settle();
      commandingUntil = 0;
    },

    /** Calls off the command that waits. */
    cancel(): void {
      if (burst) burst.waiting = undefined;
      settle();
    },

    backspace(): void {
      if (burst) keep({ text: burst.text.slice(0, -1), state: "text" }, LONG_WAIT);
    },

    character(character: string, meaning: Meaning): void {
      // Hardly a word begins with a doubled letter, or has a harmless key second.
      const isNextCommand = meaning.kind === "command" && (meaning.isHarmless || character === burst?.text);
      if (burst?.followsCommand && isNextCommand) settle();
      const text = (burst?.text ?? "") + character;
      if (burst?.state === "closed" || burst?.state === "text") takeAsText(text);
      else if (meaning.kind === "prefix") keep({ text, state: "prefix" }, LONG_WAIT);
      else if (meaning.kind === "none") {
        commandingUntil = 0;
        if (burst) takeAsText(text);
        else keep({ text, state: "closed" }, LONG_WAIT);
      } else if (performance.now() < commandingUntil || (meaning.isHarmless && burst?.state === "open")) {
        // No word begins with two of the harmless keys.
        takeAmidCommands(character, meaning);
      } else if (meaning.isHarmless) {
        keep({ text, state: "open" }, WAITS.slow);
        meaning.run();
      } else keep({ text, state: "closed", waiting: meaning.run }, waitFor(meaning.wait));
    },
  };
}
