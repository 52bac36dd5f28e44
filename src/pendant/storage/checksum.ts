function crcOfByte(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
}

const CRC_TABLE = new Int32Array(256);
for (let byte = 0; byte < 256; byte++) CRC_TABLE[byte] = crcOfByte(byte);

/** About 130,000 instructions' worth, for one tick. */
export const CHECKSUM_SLICE = 64;

/**
 * Continues the CRC-32 of zip and PNG, from 0, over one byte a character (Latin-1).
 * Give it short strings: XS finds a character by walking from the start.
 */
export function crc32(text: string, before: number): number {
  const table = CRC_TABLE;
  let crc = ~before;
  for (let i = 0, end = text.length; i < end; i++) {
    crc = table[(crc ^ text.charCodeAt(i)) & 0xff] ^ ((crc >> 8) & 0xffffff);
  }
  return ~crc;
}

export function crcText(crc: number): string {
  return (crc >>> 0).toString(16).padStart(8, "0");
}
