// Bun lets garbage grow with the machine's memory. A search through versions of a large file then takes over twice the
// room that it needs, so the executable asks for a collection whenever long work has made the process grow. To collect
// only the young objects is many times quicker than to collect all, and makes that needed less often.
const FIRST_FULL_LIMIT = 240 * 2 ** 20;
const GROWTH = 1.1;
const GROWTH_BETWEEN_YOUNG_COLLECTIONS = 16 * 2 ** 20;
const MILLISECONDS_BETWEEN_CHECKS = 8;

/** Returns a function to call during long work. */
export function garbageLimiter(collect: (what: 'young' | 'all') => void): () => void {
  let [youngLimit, fullLimit, nextCheck] = [FIRST_FULL_LIMIT / 2, FIRST_FULL_LIMIT, 0];
  return () => {
    if (performance.now() < nextCheck) return;
    const size = process.memoryUsage.rss();
    if (size > Math.min(youngLimit, fullLimit)) {
      collect(size > fullLimit ? 'all' : 'young');
      const left = process.memoryUsage.rss();
      youngLimit = left + GROWTH_BETWEEN_YOUNG_COLLECTIONS;
      if (size > fullLimit) fullLimit = Math.max(FIRST_FULL_LIMIT, left * GROWTH);
    }
    nextCheck = performance.now() + MILLISECONDS_BETWEEN_CHECKS;
  };
}
