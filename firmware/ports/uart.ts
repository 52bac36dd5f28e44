import Serial from "embedded:io/serial";
import type { SerialPort } from "../../src/pendant/ports.js";
import type { UartWiring } from "../wiring.js";

/** A literal would be allocated afresh on every idle tick. */
const NOTHING = "";
/** Each argument takes a slot of the stack. */
const CODES_PER_CALL = 32;

/**
 * Polls the UART's FIFOs and takes no interrupt. The driver's callbacks share a short queue, and one that is
 * dropped from it is never raised again, which could leave HOLD waiting for room that it already has.
 */
export class Uart implements SerialPort {
  private readonly serial: Serial;

  constructor(wiring: UartWiring) {
    this.serial = new Serial(wiring);
  }

  read(): string {
    const bytes = this.serial.read();
    return bytes ? charactersOf(bytes) : NOTHING;
  }

  write(characters: string): boolean {
    const bytes = bytesOf(characters);
    try {
      this.serial.write(bytes);
      return true;
    } catch {
      return false;
    }
  }
}

/** XS converts natively only as UTF-8. That is right for ASCII, and for nothing else does it keep the length. */
function charactersOf(bytes: ArrayBuffer): string {
  try {
    const text = String.fromArrayBuffer(bytes);
    if (text.length === bytes.byteLength) return text;
  } catch {
    // Noise, or the wrong baud rate.
  }
  const codes = new Uint8Array(bytes);
  let characters = NOTHING;
  for (let at = 0; at < codes.length; at += CODES_PER_CALL) {
    characters += Reflect.apply(String.fromCharCode, undefined, codes.subarray(at, at + CODES_PER_CALL));
  }
  return characters;
}

function bytesOf(characters: string): ArrayBuffer {
  const count = characters.length;
  const encoded = ArrayBuffer.fromString(characters);
  if (encoded.byteLength === count) return encoded;
  const codes = new Uint8Array(count);
  for (let i = 0; i < count; i++) codes[i] = characters.charCodeAt(i);
  return codes.buffer;
}
