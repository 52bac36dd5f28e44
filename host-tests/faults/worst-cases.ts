/** Where a fault makes a rule impossible to keep: the most that docs/faults.md admits to. More fails the campaign. */
export const STATED_WORST: Readonly<Record<string, number>> = {
  "points outside the span, one doubled byte": 10,
  "points outside the span, one corrupted byte": 100,
  "chip over the larger of start and target, one doubled byte, times": 1.35,
  "chip over the larger of start and target, one corrupted byte, times": 4.2,
  "chip above the plan while shown as settled, ms": 7200,
  "HOLD pressed to ! sent, ms": 20,
  "armed after a foreign change, ms of sound cable": 4000,
  "a foreign change came and went unseen, ms of sound cable": 1000,
  "armed after a reset, ms of sound cable": 1100,
  "a reset came and went unseen, ms of sound cable": 200,
  "armed after an alarm, ms of sound cable": 1000,
  "armed after a new S, ms of sound cable": 3500,
  "a new S came and went unseen, ms of sound cable": 2000,
  "armed after a stopped spindle, ms of sound cable": 2500,
  "a stopped spindle came and went unseen, ms of sound cable": 1100,
  "spindle byte after a hold, door or alarm not yet reported, ms": 1000,
};
