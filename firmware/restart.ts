import getResetReason from "resetReason";
import { Storage } from "./ports/storage.js";

const CRASH_DOMAIN = "cusp-crash";
const CRASH_KEY = "message";
const MOST_MESSAGE_CHARACTERS = 60;

/** XS ends every abort by restarting the chip. Nothing else in this firmware asks for a restart. */
const SOFTWARE_RESTART = 3;

/** By ESP-IDF's esp_reset_reason_t. */
const REASONS: Readonly<Record<number, string>> = {
  1: "power on",
  2: "reset pin",
  [SOFTWARE_RESTART]: "crash",
  4: "crash in a driver",
  5: "watchdog",
  6: "watchdog",
  7: "watchdog",
  9: "brown-out",
  11: "reset over USB",
  14: "power glitch",
};

type AbortHook = (status: string, exception: unknown) => void;

/** Why the chip last started, in a few words. A crash's message is given once. */
export function takeRestartReason(): string {
  const { reason } = getResetReason();
  const words = REASONS[reason] ?? `reset code ${reason}`;
  try {
    const crashes = new Storage(CRASH_DOMAIN);
    const message = crashes.read(CRASH_KEY);
    if (message === undefined) return words;
    crashes.delete(CRASH_KEY);
    return reason === SOFTWARE_RESTART ? `${words}: ${message}` : words;
  } catch {
    return words;
  }
}

/** A stack overflow skips the hook, and a full heap may leave it no room: those show as a bare "crash". */
export function recordCrashes(): void {
  // Not at module level, where `globalThis` would be that of the machine which preloads.
  const host = globalThis as { abort?: AbortHook };
  host.abort = (status, exception) => {
    host.abort = undefined;
    const message = exception instanceof Error ? exception.message : status;
    new Storage(CRASH_DOMAIN).write(CRASH_KEY, message.slice(0, MOST_MESSAGE_CHARACTERS));
  };
}
