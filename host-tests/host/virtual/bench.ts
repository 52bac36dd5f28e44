import { type MachineOptions, VirtualMachine } from "../../../src/host/virtual/machine.js";

export const DIALECTS = ["grbl", "grblhal", "fluidnc"] as const;

/** A machine past its banner, and a way to say something on each port and hear what comes back within `ms`. */
export function bench(options: MachineOptions = {}) {
  const machine = new VirtualMachine(options);
  const talker = (name: "sender" | "pendant") => {
    const port = machine.port(name);
    return (bytes: string, ms = 20) => {
      port.read();
      port.write(bytes);
      machine.advance(ms);
      return port.read().replaceAll("\r", "");
    };
  };
  return { machine, sender: talker("sender"), pendant: talker("pendant"), now: () => machine.snapshot() };
}

/** A machine a second into a long cut at S10000 F1000. */
export function cutting(options: MachineOptions = {}) {
  const rig = bench(options);
  rig.sender("M3 S10000\nG1 X900 F1000\n", 1000);
  return rig;
}
