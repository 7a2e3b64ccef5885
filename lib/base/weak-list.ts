/** A list that does not keep its items from being garbage-collected. */
export class WeakList<Item extends object> {
  private readonly references = new Set<WeakRef<Item>>();
  private sweepAt = 64;

  /** Returns a function that removes the item. */
  add(item: Item): () => void {
    if (this.references.size >= this.sweepAt) this.sweepAt = Math.max(64, 2 * this.items().length);
    const reference = new WeakRef(item);
    this.references.add(reference);
    return () => this.references.delete(reference);
  }

  items(): Item[] {
    for (const reference of this.references) if (!reference.deref()) this.references.delete(reference);
    return Array.from(this.references).flatMap((reference) => reference.deref() ?? []);
  }
}
