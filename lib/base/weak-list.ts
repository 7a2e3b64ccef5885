/** A list that does not keep its items from being garbage-collected. */
export class WeakList<Item extends object> {
  private readonly references = new Set<WeakRef<Item[]>>();
  private sweepAt = 64;

  /** Returns a function that removes the item. The item is listed only for as long as the caller holds that function. */
  add(item: Item): () => void {
    if (this.references.size >= this.sweepAt) this.sweepAt = Math.max(64, 2 * this.items().length);
    // A `WeakRef` holds its target until the program next waits, which a script may never do. So the target is a box
    // that can be emptied.
    const box = [item];
    const reference = new WeakRef(box);
    this.references.add(reference);
    return () => {
      box.length = 0;
      this.references.delete(reference);
    };
  }

  items(): Item[] {
    for (const reference of this.references) if (!reference.deref()) this.references.delete(reference);
    return Array.from(this.references).flatMap((reference) => reference.deref() ?? []);
  }
}
