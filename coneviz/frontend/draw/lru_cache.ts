/** Keeps the values that were used most recently, so that they need not be made again. */

export class LruCache<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly room: number) {}

  get(key: string, make: () => Value): Value {
    const value = this.values.get(key) ?? make();
    this.values.delete(key);
    this.values.set(key, value);
    const [oldest] = this.values.keys();
    if (this.values.size > this.room) this.values.delete(oldest);
    return value;
  }
}
