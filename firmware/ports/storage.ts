import keyValue, { type Domain } from "embedded:storage/key-value";
import type { StoragePort } from "../../src/pendant/ports.js";

/**
 * One namespace of the ESP32's non-volatile storage, which replaces a value without erasing it first.
 * Values are UTF-8 blobs, because its strings end at 4000 bytes and a full tool library is longer.
 */
export class Storage implements StoragePort {
  private readonly path: string;
  private domain: Domain | undefined;

  constructor(path: string) {
    this.path = path;
  }

  read(key: string): string | undefined {
    const bytes = this.open().read(key);
    return bytes && String.fromArrayBuffer(bytes);
  }

  write(key: string, value: string): void {
    this.open().write(key, ArrayBuffer.fromString(value));
  }

  delete(key: string): void {
    this.open().delete(key);
  }

  /** On first use, so that broken flash is an error the pendant can show, not a crash at every boot. */
  private open(): Domain {
    this.domain ??= keyValue.open({ path: this.path });
    return this.domain;
  }
}
