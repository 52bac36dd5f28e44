/** A reported value that counts only once two readings in a row agree, since reports have no checksum. */
export class Agreed<Value> {
  value: Value;
  latest: Value;

  constructor(initial: Value) {
    this.value = initial;
    this.latest = initial;
  }

  observe(reading: Value): void {
    if (reading === this.latest) this.value = reading;
    this.latest = reading;
  }

  reset(value: Value): void {
    this.value = value;
    this.latest = value;
  }
}
