const fc = require('fast-check');
const { toCalendar, toSeconds } = require('../../format/dates/calendar');
const { check } = require('../support/properties');

test('the calendar agrees with Date', () => {
  check(
    fc.property(fc.integer({ min: -1e9, max: 8e12 }), (seconds) => {
      const [time, date] = [toCalendar(seconds), new Date(seconds * 1000)];
      expect([time.year, time.month, time.day, time.weekday, toSeconds(time)]).toEqual([
        date.getUTCFullYear(),
        date.getUTCMonth(),
        date.getUTCDate(),
        date.getUTCDay(),
        seconds,
      ]);
    }),
  );
});
