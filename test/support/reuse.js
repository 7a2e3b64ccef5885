// Tells a query that ran from one that was given a kept answer. It needs the library from lib/, and not from dist/.
const { Listing } = require('../../lib/query/listing');

/** Enough for a query to be recorded and then reused, even if its last recording was wasted. */
const MOST_ASKS = 18;

function watched(ask) {
  const start = jest.spyOn(Listing.prototype, 'start');
  try {
    const outcome = ask();
    return { outcome, wasReused: start.mock.calls.length === 0 };
  } finally {
    start.mockRestore();
  }
}

/** Asks until the answer is reused, or until it is clear that it never will be. Returns what each ask gave. */
function askUntilReused(ask) {
  const outcomes = [];
  let wasReused = false;
  while (!wasReused && outcomes.length < MOST_ASKS) {
    const result = watched(ask);
    outcomes.push(result.outcome);
    wasReused = result.wasReused;
  }
  return { outcomes, wasReused };
}

module.exports = { askUntilReused, watched };
