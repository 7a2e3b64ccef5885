/** Keeps what was used lately, in two generations: when the young one is full, the old one is dropped. */
export class RecentCache<Key, Value> {
  private young = new Map<Key, Value>();
  private old = new Map<Key, Value>();
  private size = 0;

  /** It holds up to twice `capacity`, in the units of `sizeOf`. */
  constructor(
    private readonly capacity: number,
    private readonly sizeOf: (value: Value) => number,
    private readonly make: (key: Key) => Value,
  ) {}

  get(key: Key): Value {
    const known = this.young.get(key);
    if (known !== undefined) return known;
    const value = this.old.get(key) ?? this.make(key);
    if (this.size > this.capacity) [this.old, this.young, this.size] = [this.young, new Map<Key, Value>(), 0];
    this.size += this.sizeOf(value);
    this.young.set(key, value);
    return value;
  }
}

/** Memoizes a function whose results are all small. It keeps up to twice `count` of them. */
export function keepingRecent<Key, Value>(count: number, make: (key: Key) => Value): (key: Key) => Value {
  const cache = new RecentCache(count, () => 1, make);
  return (key) => cache.get(key);
}
