// Named zones, offsets and fractions of a second.
import "date" as date

for (["EST", "edt", "CST", "MDT", "PST", "UT", "GMT+0100"]) do { zone ->
    print((date.fromString "4 July 2020 12:00 {zone}").asIsoString)
}
// expect: 2020-07-04T17:00:00.000Z
// expect: 2020-07-04T16:00:00.000Z
// expect: 2020-07-04T18:00:00.000Z
// expect: 2020-07-04T18:00:00.000Z
// expect: 2020-07-04T20:00:00.000Z
// expect: 2020-07-04T12:00:00.000Z
// expect: 2020-07-04T11:00:00.000Z

def now = date.now
print(date.minutes(now.timeZoneOffsetInMinutes) == date.timeZoneOffset)   // expect: true
print(date.hours(now.timeZoneOffsetInHours) == date.timeZoneOffset)       // expect: true
print [date.milliseconds 2075.millisecond, date.milliseconds(-1).millisecond]  // expect: [75, 999]
print((2 * date.days 7) == date.weeks 2)                                  // expect: true
