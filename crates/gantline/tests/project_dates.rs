//! Projects with several calendars, solved and held against a count of hours.

use gantline::{Model, Options, Outcome, Status, Term};
use gantline_formats::result_to_mspdi;
use gantline_model::DateTime;

/// Each calendar's working days, from Monday, and its hours. The first is the project's.
const CALENDARS: [(i64, i64, i64); 3] = [(5, 8, 16), (6, 6, 12), (3, 14, 24)];
/// The day, from the start, on which nobody works.
const HOLIDAY: i64 = 9;

fn works(calendar: usize, hour: i64) -> bool {
    let ((days, from, to), day) = (CALENDARS[calendar], hour.div_euclid(24));
    day != HOLIDAY && day.rem_euclid(7) < days && (from..to).contains(&hour.rem_euclid(24))
}

/// The working hour with this index, where 0 is the first from `hour` on and -1 the last before it.
fn working_hour(calendar: usize, hour: i64, index: i64) -> i64 {
    let is_working = |hour: &i64| works(calendar, *hour);
    match index {
        0.. => (hour..).filter(is_working).nth(index as usize).unwrap(),
        _ => (i64::MIN..hour).rev().filter(is_working).nth((-index - 1) as usize).unwrap(),
    }
}

fn project(tasks: &str, rest: &str) -> String {
    let calendar = |(uid, &(days, from, to)): (usize, &(i64, i64, i64))| {
        let day = |weekday| {
            format!(
                "<WeekDay><DayType>{}</DayType><DayWorking>{}</DayWorking><WorkingTimes><WorkingTime>\
                <FromTime>{from:02}:00:00</FromTime><ToTime>{:02}:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>",
                (weekday + 1) % 7 + 1,
                u8::from(weekday < days),
                to % 24,
            )
        };
        let week: String = (0..7).map(day).collect();
        let holiday = "<Exceptions><Exception><TimePeriod><FromDate>2027-03-10</FromDate><ToDate>2027-03-10</ToDate>\
            </TimePeriod><DayWorking>0</DayWorking></Exception></Exceptions>";
        format!("<Calendar><UID>{}</UID><WeekDays>{week}</WeekDays>{holiday}</Calendar>", uid + 1)
    };
    let calendars: String = CALENDARS.iter().enumerate().map(calendar).collect();
    format!(
        "<Project><StartDate>2027-03-01T08:00:00</StartDate><CalendarUID>1</CalendarUID>\
        <Calendars>{calendars}</Calendars><Tasks>{tasks}</Tasks>{rest}</Project>"
    )
}

fn task(uid: usize, hours: i64, fields: &str) -> String {
    format!("<Task><UID>{uid}</UID><Name>t{uid}</Name><Duration>PT{hours}H0M0S</Duration>{fields}</Task>")
}

fn link(from: usize, kind: usize, hours: i64, is_elapsed: bool) -> String {
    let (lag, format) = (hours * 600, 5 + u8::from(is_elapsed));
    format!(
        "<PredecessorLink><PredecessorUID>{from}</PredecessorUID><Type>{kind}</Type>\
        <LinkLag>{lag}</LinkLag><LagFormat>{format}</LagFormat></PredecessorLink>"
    )
}

/// With every task as early as it can be.
fn solve(text: &str) -> (Model, Outcome) {
    let mut model = gantline::read_model_from(text.as_bytes(), "project", &Default::default()).unwrap().model;
    model.objective = Term::Completion.into();
    let outcome = gantline::solve(&model, &Options::new().threads(1)).unwrap();
    assert_eq!(outcome.status, Status::Optimal, "{text}");
    // A planner's file is timed by a forward pass, and the same model from elsewhere by the search.
    let mut untracked = model.clone();
    untracked.tasks.iter_mut().for_each(|task| task.tracking = None);
    assert_eq!(gantline::solve(&untracked, &Options::new().threads(1)).unwrap().objective, outcome.objective, "{text}");
    (model, outcome)
}

/// Each task's start and finish, in hours from the first midnight.
fn hours((model, outcome): &(Model, Outcome)) -> Vec<(i64, i64)> {
    let (clock, midnight) = (model.clock.as_ref().unwrap(), DateTime::parse_start("2027-03-01").unwrap());
    let hour = |moment: DateTime| (moment.minutes() - midnight.minutes()) / 60;
    let placed = model.tasks.iter().zip(outcome.schedule.as_ref().unwrap().tasks.iter().flatten());
    placed.map(|(task, at)| clock.task_moments(task, at)).map(|(start, end)| (hour(start), hour(end))).collect()
}

/// The tasks of a random project without resources, and their earliest dates.
fn random_tasks(seed: u64) -> (String, Vec<(i64, i64)>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let (calendars, step) = (random.usize(1..=3), random.choice([1, 8, 24]).unwrap());
    let (mut text, mut dates) = (String::new(), Vec::<(i64, i64)>::new());
    for index in 0..6 {
        let (calendar, length) = (random.usize(..calendars), step * random.i64(1..4));
        let mut fields = format!("<CalendarUID>{}</CalendarUID>", calendar + 1);
        let (mut least_start, mut least_end) = (8, 0);
        for (from, &(start, end)) in dates.iter().enumerate().skip(index.max(2) - 2) {
            let (kind, lag) = (random.usize(..4), step * random.i64(-2..3));
            let (from_finish, to_start) = (kind < 2, kind % 2 == 1);
            // A finish that falls due in a break comes one unit after it, which a count of hours cannot know.
            let lag = if lag == 0 && from_finish && !to_start && calendars > 1 { step } else { lag };
            let is_elapsed = to_start && random.u8(..6) == 0;
            let point = if from_finish { end } else { start };
            let bound = match lag {
                _ if is_elapsed || (lag == 0 && (from_finish || to_start)) => point + lag,
                ..0 if to_start => working_hour(calendar, point, lag),
                _ => working_hour(calendar, point, lag - 1) + 1,
            };
            let least = if to_start { &mut least_start } else { &mut least_end };
            *least = bound.max(*least);
            fields += &link(from + 1, kind, lag, is_elapsed);
        }
        let starts = (least_start..).filter(|&hour| works(calendar, hour));
        let mut spans = starts.map(|start| (start, working_hour(calendar, start, length - 1) + 1));
        dates.push(spans.find(|&(_, end)| end >= least_end).unwrap());
        text += &task(index + 1, length, &fields);
    }
    (text, dates)
}

#[test]
fn links_and_lags_pass_by_the_right_calendar_and_survive_writing() {
    for seed in 0..150 {
        let (tasks, expected) = random_tasks(seed);
        let solved = solve(&project(&tasks, ""));
        assert_eq!(hours(&solved)[..expected.len()], expected, "seed {seed}");
        let again = solve(&result_to_mspdi(&solved.0, &solved.1).unwrap());
        assert_eq!(hours(&again)[..expected.len()], expected, "seed {seed}, written and read");
    }
}

#[test]
fn elapsed_days_keep_the_unit_at_a_day() {
    let curing = format!("<DurationFormat>8</DurationFormat>{}", link(1, 1, 0, false));
    let solved =
        solve(&project(&[task(1, 40, ""), task(2, 72, &curing), task(3, 8, &link(2, 1, 0, false))].concat(), ""));
    assert!(solved.0.clock.as_ref().unwrap().is_in_days());
    assert_eq!(hours(&solved)[2], (8 * 24 + 8, 8 * 24 + 16));
}

#[test]
fn calendars_reach_the_end_of_a_long_queue() {
    let tasks: String = (1..=4).map(|uid| task(uid, 900, "")).chain([task(5, 8, "")]).collect();
    let assigned =
        (1..=4).map(|uid| format!("<Assignment><TaskUID>{uid}</TaskUID><ResourceUID>1</ResourceUID></Assignment>"));
    let rest = format!(
        "<Resources><Resource><UID>1</UID><CalendarUID>3</CalendarUID></Resource></Resources>\
        <Assignments>{}</Assignments>",
        assigned.collect::<String>()
    );
    let last = hours(&solve(&project(&tasks, &rest))).into_iter().map(|(_, end)| end).max();
    assert_eq!(last, Some(working_hour(2, 8, 3599) + 1));
}

#[test]
fn a_written_project_keeps_names_outline_units_and_dates() {
    let text = include_str!("../../formats/tests/formats/fixtures/project.xml");
    let first = solve(&text.replace("Dig", "&lt;/script&gt;&lt;b&gt;=1+1"));
    let second = solve(&result_to_mspdi(&first.0, &first.1).unwrap());
    let rows = |model: &Model| {
        model.tasks.iter().map(|it| (it.name.clone(), it.outline.clone(), it.modes.clone())).collect::<Vec<_>>()
    };
    assert_eq!(second.0.tasks[0].name, "</script><b>=1+1");
    assert_eq!((rows(&first.0), hours(&first)), (rows(&second.0), hours(&second)));
    assert_eq!((&first.0.links, &first.0.resources), (&second.0.links, &second.0.resources));
}
