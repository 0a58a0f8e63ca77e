//! Where hours, days, weeks, months and years begin on an axis of working time.

use gantline_model::{Clock, DAY_MINUTES, Date, DateTime, Time};

/// A scale with more ticks would only show at a zoom that nobody needs, and would swell the page.
const MOST_TICKS: usize = 20_000;

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// Times in order, each with its label.
pub(crate) type Ticks = Vec<(Time, String)>;

/// Two lines of labels, such as months over days.
pub(crate) struct Scale {
    pub(crate) headings: Ticks,
    pub(crate) ticks: Ticks,
    /// The mean time between ticks.
    pub(crate) step: f64,
    /// The pixels that a tick needs.
    pub(crate) room: f64,
}

#[derive(Clone, Copy)]
enum Period {
    Minutes(i64),
    Week,
    Month,
    Years(i64),
}

/// A period, and how to label one that work enters at a given moment.
type Line = (Period, fn(DateTime) -> String);

/// From the finest to the coarsest.
pub(crate) fn of(clock: &Clock, span: Time) -> Vec<Scale> {
    let day = Period::Minutes(DAY_MINUTES);
    let dates: Line = (day, |at| format!("{} {} {}", weekday(at), day_of_month(at), month_and_year(at)));
    let months: Line = (Period::Month, month_and_year);
    let years: Line = (Period::Years(1), year);
    let hours = [15, 60, 240].map(|minutes| (Some(dates), (Period::Minutes(minutes), time_of_day as _), 48.0));
    let longer: [(Option<Line>, Line, f64); 6] = [
        (Some(months), (day, |at| format!("{} {}", weekday(at), day_of_month(at))), 56.0),
        (Some(months), (day, day_of_month), 22.0),
        (Some(months), (Period::Week, day_of_month), 26.0),
        (Some(years), (Period::Month, |at| month(at).to_owned()), 36.0),
        (None, years, 44.0),
        (None, (Period::Years(10), year), 44.0),
    ];
    let scales = hours.into_iter().filter(|_| !clock.is_in_days()).chain(longer);
    scales
        .filter_map(|(upper, lower, room)| {
            let ticks = ticks(clock, span, lower)?;
            let headings = upper.map_or(Some(Vec::new()), |line| self::ticks(clock, span, line))?;
            Some(Scale { headings, step: span as f64 / ticks.len() as f64, ticks, room })
        })
        .collect()
}

fn ticks(clock: &Clock, span: Time, (period, label): Line) -> Option<Ticks> {
    let origin = clock.start_at(0);
    let unit = clock.unit_minutes();
    let (mut ticks, mut time) = (Vec::new(), 0);
    while time < span {
        if ticks.len() == MOST_TICKS {
            return None;
        }
        let moment = clock.start_at(time);
        ticks.push((time, label(moment)));
        let minutes = clock.calendar().work_between(origin, period.next_after(moment)?);
        time = ((minutes + unit - 1) / unit).max(time + 1);
    }
    Some(ticks)
}

impl Period {
    /// When the next one begins; nothing beyond the year 9999.
    fn next_after(self, moment: DateTime) -> Option<DateTime> {
        let date = moment.date();
        let (year, month, _) = date.parts();
        Some(match self {
            Self::Minutes(length) => moment.plus(length - moment.minute_of_day() % length),
            Self::Week => date.plus(7 - date.weekday() as i64).at(0),
            Self::Month => Date::new(year + month / 12, month % 12 + 1, 1)?.at(0),
            Self::Years(count) => Date::new(year - year % count + count, 1, 1)?.at(0),
        })
    }
}

fn time_of_day(at: DateTime) -> String {
    format!("{:02}:{:02}", at.minute_of_day() / 60, at.minute_of_day() % 60)
}

fn weekday(at: DateTime) -> &'static str {
    WEEKDAYS[at.date().weekday()]
}

fn day_of_month(at: DateTime) -> String {
    at.date().parts().2.to_string()
}

fn month(at: DateTime) -> &'static str {
    MONTHS[at.date().parts().1 as usize - 1]
}

fn year(at: DateTime) -> String {
    at.date().parts().0.to_string()
}

fn month_and_year(at: DateTime) -> String {
    format!("{} {}", month(at), year(at))
}

/// The least of 1, 2, 5, 10, 20 and so on, times any power of ten, that is at least `least`.
pub(crate) fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}
