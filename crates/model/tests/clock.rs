//! Dates, calendars and the clock.

use gantline_model::{Calendar, Clock, Date, DateTime, Hours, Interval};

fn at(text: &str) -> DateTime {
    DateTime::parse_start(text).unwrap()
}

#[test]
fn days_follow_each_other_through_leap_years() {
    let mut expected = Date::new(1899, 1, 1).unwrap();
    for (year, month, day) in (1899..2102).flat_map(|y| (1..=12).flat_map(move |m| (1..=31).map(move |d| (y, m, d)))) {
        if let Some(date) = Date::new(year, month, day) {
            assert_eq!((date, date.parts()), (expected, (year, month, day)));
            expected = expected.plus(1);
        }
    }
    assert_eq!([1900, 2000, 2027, 2028].map(|year| Date::new(year, 2, 29).is_some()), [false, true, false, true]);
    assert_eq!((at("1970-01-01").minutes(), at("2027-03-01").date().weekday()), (0, 0));
}

#[test]
fn only_unambiguous_dates_are_read() {
    for text in ["01/03/2027", "01-03-2027", "27-03-01", "2027-02-30", "2027-03-01T25:00", "2027-03-01T08:00Z", ""] {
        assert!(DateTime::parse_start(text).is_err(), "{text}");
    }
    assert_eq!(at("2027-3-1 8:30:00").to_string(), "2027-03-01T08:30");
    assert_eq!(DateTime::parse_end("2027-03-01"), Ok(at("2027-03-02")));
}

#[test]
fn working_time_agrees_with_counting_minute_by_minute() {
    let exceptions = [(at("2027-03-03").date(), Hours::default()), (at("2027-03-07").date(), Hours::all_day())];
    let calendar = Calendar::new(Calendar::standard().week().clone(), exceptions);
    let (origin, mut worked) = (at("2027-02-26T10:00"), 0);
    for moment in (0..20 * 24 * 60).map(|minute| origin.plus(minute)) {
        assert_eq!(calendar.work_between(origin, moment), worked);
        let holds = |shift: &Interval| (shift.start..shift.end).contains(&moment.minute_of_day());
        if calendar.hours_on(moment.date()).shifts().iter().any(holds) {
            assert_eq!(calendar.start_after(origin, worked), moment);
            assert_eq!(calendar.start_after(moment, -worked), origin);
            worked += 1;
            assert_eq!(calendar.end_after(origin, worked), moment.plus(1));
        }
    }
}

#[test]
fn an_end_is_the_last_day_of_work() {
    let days = Clock::new(Calendar::standard(), Some(at("2027-02-27")), 480, 480).unwrap();
    assert_eq!([days.start_text(0), days.end_text(5), days.start_text(5)], ["2027-03-01", "2027-03-05", "2027-03-08"]);
    assert_eq!((days.parse_time("2027-03-06"), days.parse_end_time("2027-03-04")), (Ok(5), Ok(4)));
    assert_eq!(days.span_text(26), "26 working days");

    let hours = Clock::new(Calendar::standard(), Some(at("2027-03-01")), 60, 480).unwrap();
    assert_eq!([hours.end_text(4), hours.start_text(4)], ["2027-03-01T12:00", "2027-03-01T13:00"]);
    assert_eq!(hours.span_text(11), "1 working day 3 hours");
}
