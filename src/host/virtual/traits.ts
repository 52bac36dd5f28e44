/** Where the three controllers' motion, spindle and G-code differ. What differs on the wire is in each one's class. */
export interface Traits {
  /** Moves the planner holds. */
  plannerBlocks: number;
  /** Slices of 10 ms worked out ahead of the motors. The reported feed leads the position by this much. */
  segmentsAhead: number;
  /** Characters a line may have once spaces and comments are gone. */
  maxLineLength: number;
  mCodes: readonly number[];
  /** `FS:` shows the rpm asked for, beyond the machine's limits, and keeps it after M5. */
  reportsRequestedRpm: boolean;
  /** In motion a spindle override waits for the next slice, so a report can pair the new `Ov:` with the old rpm. */
  spindleLagsInMotion: boolean;
  /** A spindle override restarts a spindle that 0x9E or the door stopped. */
  overrideRestartsSpindle: boolean;
  programEndResetsOverrides: boolean;
  /** M6 waits in the Tool state, and only then does the tool number change. */
  waitsForToolChange: boolean;
  hasProbe: boolean;
  /** `!` ends a jog. Where it does not, the jog carries on as if nothing had been sent. */
  holdCancelsJog: boolean;
  /** After the door closes, the spindle gets this long to reach speed before motion resumes. */
  doorSpinUpMs: number;
}
