//! Working time against a walk through every unit.

use fastrand::Rng;
use gantline_model::{
    Calendar, Clock, Date, ENDLESS, Hours, Interval, Model, Placement, Schedule, Split, Task, Time, WorkingTime,
    check_schedule,
};

const UNIT: i64 = 240;
const END: Time = 900;

fn hours(rng: &mut Rng, odds: f64) -> Hours {
    Hours::new((0..6).filter(|_| rng.f64() < odds).map(|unit| Interval::new(unit * UNIT, (unit + 1) * UNIT)))
}

fn calendar(rng: &mut Rng, first: Date) -> Calendar {
    let odds = [0.0, 0.1, 0.5, 0.9, 1.0][rng.usize(..5)];
    let week = std::array::from_fn(|_| hours(rng, odds));
    let exceptions: Vec<_> = (0..rng.usize(..6)).map(|_| (first.plus(rng.i64(-5..90)), hours(rng, 0.5))).collect();
    Calendar::new(week, exceptions)
}

fn draw(seed: u64) -> Option<(Clock, Calendar, Vec<Interval>)> {
    let mut rng = Rng::with_seed(seed);
    let first = Date::new(2027, 3, 1).unwrap().plus(rng.i64(0..7));
    let clock = Clock::new(calendar(&mut rng, first), Some(first.at(UNIT * rng.i64(0..6))), UNIT, 480).ok()?;
    let own = calendar(&mut rng, first);
    let off = |rng: &mut Rng| {
        let start = rng.i64(0..400);
        Interval::new(start, start + [1, 5, 90][rng.usize(..3)])
    };
    Some((clock, own, (0..rng.usize(..4)).map(|_| off(&mut rng)).collect()))
}

fn works(clock: &Clock, own: &Calendar, breaks: &[Interval], time: Time) -> bool {
    let moment = clock.start_at(time);
    let is_in_shift =
        own.hours_on(moment.date()).shifts().iter().any(|it| (it.start..it.end).contains(&moment.minute_of_day()));
    time < 0 || is_in_shift && breaks.iter().all(|off| !(off.start..off.end).contains(&time))
}

#[test]
fn every_question_agrees_with_a_walk() {
    for (seed, (clock, own, breaks)) in (0..400).filter_map(|seed| Some((seed, draw(seed)?))) {
        let time = WorkingTime::new(breaks.iter().copied(), Some((&clock, &own)));
        let table: Vec<bool> = (0..2 * END).map(|at| works(&clock, &own, &breaks, at)).collect();
        let is_on = |at: Time| at < 0 || table[at as usize];
        let mut count = 0;
        for at in 0..END {
            assert_eq!(time.count(at), count, "seed {seed} at {at}");
            if is_on(at) {
                assert_eq!(time.instant(count), at, "seed {seed}");
                count += 1;
            }
        }
        for at in (0..END).step_by(7) {
            let whole = |inside: Time| {
                let start = (-1..inside).rfind(|&it| is_on(it)).unwrap() + 1;
                (start, (inside..2 * END).find(|&it| is_on(it)).unwrap_or(2 * END))
            };
            let cut = |off: Interval| (off.start, off.end.min(2 * END));
            assert_eq!(time.next_break(at).map(cut), (at..2 * END).find(|&it| !is_on(it)).map(whole), "seed {seed}");
            assert_eq!(time.previous_break(at).map(cut), (0..at).rfind(|&it| !is_on(it)).map(whole), "seed {seed}");
            for length in [1, 3, 9] {
                let fits = |start: &Time| (*start..start + length).all(is_on);
                match (at..2 * END - length).find(fits) {
                    Some(start) => assert_eq!(time.first_gap(at, length), start, "seed {seed}"),
                    None => assert!(time.first_gap(at, length) >= ENDLESS, "seed {seed}"),
                }
                assert_eq!(
                    time.last_gap(at, length) - length,
                    (-length..=at - length).rfind(fits).unwrap(),
                    "seed {seed}"
                );
            }
        }
        let (from, period) = (time.repeats_from(), time.period());
        assert!((from..2 * END - period).all(|at| is_on(at) == is_on(at + period)), "seed {seed}");
    }
}

#[test]
fn the_checker_agrees_on_where_a_task_may_work() {
    for (seed, (clock, own, breaks)) in (0..200).filter_map(|seed| Some((seed, draw(seed)?))) {
        let time = WorkingTime::new(breaks.iter().copied(), Some((&clock, &own)));
        let mut model = Model::new();
        model.clock = Some(clock);
        let breaks = breaks.iter().map(|off| (off.start, off.end));
        model.add_task(Task::new("a", 5).calendar(own).breaks(breaks).split(Split::OverBreaks));
        model.validate().unwrap();
        let is_valid = |at: Placement| check_schedule(&model, &Schedule::new(vec![Some(at)])).is_empty();
        for start in (0..500).step_by(11) {
            assert_eq!(is_valid(Placement::new(start, start + 5)), time.first_gap(start, 5) == start, "seed {seed}");
            let mut at = Placement::new(time.instant(time.count(start)), time.end_of(start, 5));
            if at.end < ENDLESS {
                at.pieces = time.pieces(at.start, at.end);
                assert!(is_valid(at), "seed {seed}");
            }
            // It skips one working instant.
            let count = time.count(start);
            let units = [0, 1, 3, 4, 5].map(|step| time.instant(count + step)).map(|it| Interval::new(it, it + 1));
            let mut at = Placement::new(units[0].start, units[4].end);
            at.pieces = gantline_model::merge_intervals(units);
            assert!(at.end >= ENDLESS || !is_valid(at), "seed {seed}");
        }
    }
}

#[test]
fn a_distant_exception_is_not_laid_out() {
    let start = Date::new(2027, 3, 1).unwrap();
    let clock = Clock::new(Calendar::daily(&Hours::all_day()), Some(start.at(0)), 60, 480).unwrap();
    let own = Calendar::new(Calendar::standard().week().clone(), [(Date::new(9999, 1, 4).unwrap(), Hours::default())]);
    assert!(WorkingTime::new([], Some((&clock, &own))).most_breaks_before(0) < 100);
}

#[test]
fn a_calendar_finds_each_working_minute() {
    for (clock, ..) in (0..100).filter_map(draw) {
        let (calendar, origin) = (clock.calendar(), clock.start_at(0));
        for minutes in (-20_000..200_000).step_by(997) {
            let moment = calendar.start_after(origin, minutes);
            assert_eq!(
                (calendar.work_between(origin, moment), calendar.work_between(moment, moment.plus(1))),
                (minutes, 1)
            );
        }
    }
}
