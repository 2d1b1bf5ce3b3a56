interface Bytes {
  readonly address: number;
  readonly size: number;
}

/**
 * For each loop of each thread, the private bytes that are read after its head before they are written. The rest may
 * differ from turn to turn of a spin, as the temporaries of unoptimised code do. Like `Sharing`, it is learnt from paths.
 */
export class CarriedBytes {
  isStale = false;
  private readonly noted = new Map<string, Map<string, Bytes>>();
  private known = new Map<string, readonly Bytes[]>();

  note(thread: number, loop: number, address: number, size: number): void {
    const key = `${thread} ${loop}`;
    const bytes = this.noted.get(key) ?? new Map<string, Bytes>();
    if (bytes.has(`${address} ${size}`)) return;
    this.noted.set(key, bytes.set(`${address} ${size}`, { address, size }));
    this.isStale = true;
  }

  at(thread: number, loop: number): readonly Bytes[] {
    return this.known.get(`${thread} ${loop}`) ?? [];
  }

  refresh(): void {
    this.isStale = false;
    this.known = new Map([...this.noted].map(([key, bytes]) => [key, [...bytes.values()]]));
  }
}
