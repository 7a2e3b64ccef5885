// Bun lets garbage grow with the machine's memory. A search through versions of a large file then takes over twice the
// room that it needs, so the executable asks for a collection whenever long work has made the process grow.
const FIRST_LIMIT = 220 * 2 ** 20;
const GROWTH = 1.2;
const MILLISECONDS_BETWEEN_CHECKS = 20;

/** Returns a function to call during long work. */
export function garbageLimiter(collect: () => void): () => void {
  let [limit, nextCheck] = [FIRST_LIMIT, 0];
  return () => {
    if (performance.now() < nextCheck) return;
    if (process.memoryUsage.rss() > limit) {
      collect();
      limit = Math.max(FIRST_LIMIT, process.memoryUsage.rss() * GROWTH);
    }
    nextCheck = performance.now() + MILLISECONDS_BETWEEN_CHECKS;
  };
}
