import { setTimeout as sleep } from "node:timers/promises";

/** Waits for `check` to give something truthy. The limit is generous: it only keeps a failure from hanging. */
export async function until(check, limitMs = 60_000) {
  const deadline = Date.now() + limitMs;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`never came true: ${check}`);
    await sleep(5);
  }
}
