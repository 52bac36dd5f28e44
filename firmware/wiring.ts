export interface UartWiring {
  port: number;
  transmit: number;
  receive: number;
  baud: number;
}

/** What the firmware needs of a board at run time. The build derives it from the board's file. */
export interface Wiring {
  controller: UartWiring;
  console: UartWiring;
  countsPerDetent: number;
  /** The count rises when `signal` leads `control`. */
  encoders: readonly { signal: number; control: number }[];
  /** In the order of the bits of `InputPort.switches`. Each closes to ground. */
  switchPins: readonly number[];
}
