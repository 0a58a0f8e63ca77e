//! Each public item of the released crate, used as a program may use it. Written by `pin_interface.py`; do not edit.
#![allow(warnings)]

fn pin_1(it: gantline::Calendar) {
    match it {
        gantline::Calendar { .. } => {}
    }
}
fn pin_2(
    a0: [gantline::Hours; 7],
    a1: impl std::iter::IntoIterator<Item = (gantline::Date, gantline::Hours)>,
) -> gantline::Calendar {
    gantline::Calendar::new(a0, a1)
}
fn pin_3() -> gantline::Calendar {
    gantline::Calendar::standard()
}
fn pin_4(a0: &'_ gantline::Hours) -> gantline::Calendar {
    gantline::Calendar::daily(a0)
}
fn pin_5<'this>(a0: &'this gantline::Calendar) -> &'this [gantline::Hours; 7] {
    gantline::Calendar::week(a0)
}
fn pin_6<'this>(a0: &'this gantline::Calendar) -> &'this [(gantline::Date, gantline::Hours)] {
    gantline::Calendar::exceptions(a0)
}
fn pin_7<'this>(a0: &'this gantline::Calendar) -> impl std::iter::Iterator<Item = &'this gantline::Hours> {
    gantline::Calendar::all_hours(a0)
}
fn pin_8<'this>(a0: &'this gantline::Calendar) -> i64 {
    gantline::Calendar::week_minutes(a0)
}
fn pin_9<'this>(a0: &'this gantline::Calendar, a1: gantline::Date) -> &'this gantline::Hours {
    gantline::Calendar::hours_on(a0, a1)
}
fn pin_10<'this>(
    a0: &'this gantline::Calendar,
    a1: &'_ gantline::Calendar,
    a2: fn(&'_ gantline::Hours, &'_ gantline::Hours) -> gantline::Hours,
) -> gantline::Calendar {
    gantline::Calendar::combine(a0, a1, a2)
}
fn pin_11<'this>(a0: &'this gantline::Calendar, a1: gantline::DateTime, a2: gantline::DateTime) -> i64 {
    gantline::Calendar::work_between(a0, a1, a2)
}
fn pin_12<'this>(a0: &'this gantline::Calendar, a1: gantline::DateTime, a2: i64) -> gantline::DateTime {
    gantline::Calendar::start_after(a0, a1, a2)
}
fn pin_13<'this>(a0: &'this gantline::Calendar, a1: gantline::DateTime, a2: i64) -> gantline::DateTime {
    gantline::Calendar::end_after(a0, a1, a2)
}
fn pin_14(
    it: gantline::Calendar,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash {
    it
}
fn pin_15(it: gantline::Capacities) {
    match it {
        gantline::Capacities { .. } => {}
    }
}
fn pin_16<'this>(a0: &'this mut gantline::Capacities, a1: &'_ str) -> std::result::Result<(), std::string::String> {
    gantline::Capacities::set(a0, a1)
}
fn pin_17(
    it: gantline::Capacities,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default {
    it
}
fn pin_18(it: gantline::CapacityChange) {
    match it {
        gantline::CapacityChange { during: f0, capacity: f1, .. } => {
            let _: gantline::Interval = f0;
            let _: i64 = f1;
        }
    }
}
fn pin_19(a0: gantline::Time, a1: gantline::Time, a2: i64) -> gantline::CapacityChange {
    gantline::CapacityChange::new(a0, a1, a2)
}
fn pin_20(
    it: gantline::CapacityChange,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_21(it: gantline::Clock) {
    match it {
        gantline::Clock { .. } => {}
    }
}
const _: gantline::DateTime = gantline::Clock::NOTIONAL_START;
fn pin_23(
    a0: gantline::Calendar,
    a1: std::option::Option<gantline::DateTime>,
    a2: i64,
    a3: i64,
) -> std::result::Result<gantline::Clock, std::string::String> {
    gantline::Clock::new(a0, a1, a2, a3)
}
fn pin_24<'this>(a0: &'this gantline::Clock) -> bool {
    gantline::Clock::has_dates(a0)
}
fn pin_25<'this>(a0: &'this gantline::Clock) -> &'this gantline::Calendar {
    gantline::Clock::calendar(a0)
}
fn pin_26<'this>(a0: &'this gantline::Clock) -> i64 {
    gantline::Clock::unit_minutes(a0)
}
fn pin_27<'this>(a0: &'this gantline::Clock) -> i64 {
    gantline::Clock::day_minutes(a0)
}
fn pin_28<'this>(a0: &'this gantline::Clock) -> bool {
    gantline::Clock::is_in_days(a0)
}
fn pin_29<'this>(a0: &'this gantline::Clock, a1: gantline::Time) -> gantline::DateTime {
    gantline::Clock::start_at(a0, a1)
}
fn pin_30<'this>(a0: &'this gantline::Clock, a1: gantline::Time) -> gantline::DateTime {
    gantline::Clock::end_at(a0, a1)
}
fn pin_31<'this>(a0: &'this gantline::Clock, a1: gantline::Time) -> std::string::String {
    gantline::Clock::start_text(a0, a1)
}
fn pin_32<'this>(a0: &'this gantline::Clock, a1: gantline::Time) -> std::string::String {
    gantline::Clock::end_text(a0, a1)
}
fn pin_33<'this>(
    a0: &'this gantline::Clock,
    a1: gantline::Time,
    a2: gantline::Time,
) -> (std::string::String, std::string::String) {
    gantline::Clock::texts(a0, a1, a2)
}
fn pin_34<'this>(
    a0: &'this gantline::Clock,
    a1: &'_ gantline::Task,
    a2: &'_ gantline::Placement,
) -> (std::string::String, std::string::String) {
    gantline::Clock::task_texts(a0, a1, a2)
}
fn pin_35<'this>(
    a0: &'this gantline::Clock,
    a1: &'_ gantline::Task,
    a2: &'_ gantline::Placement,
) -> (gantline::DateTime, gantline::DateTime) {
    gantline::Clock::task_moments(a0, a1, a2)
}
fn pin_36<'this>(a0: &'this gantline::Clock, a1: gantline::Time) -> std::string::String {
    gantline::Clock::span_text(a0, a1)
}
fn pin_37<'this>(a0: &'this gantline::Clock, a1: &'_ str) -> std::result::Result<gantline::Time, std::string::String> {
    gantline::Clock::parse_time(a0, a1)
}
fn pin_38<'this>(a0: &'this gantline::Clock, a1: &'_ str) -> std::result::Result<gantline::Time, std::string::String> {
    gantline::Clock::parse_end_time(a0, a1)
}
fn pin_39(
    it: gantline::Clock,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_40(it: gantline::Date) {
    match it {
        gantline::Date { .. } => {}
    }
}
fn pin_41(a0: i64, a1: i64, a2: i64) -> std::option::Option<gantline::Date> {
    gantline::Date::new(a0, a1, a2)
}
const fn pin_42(a0: i64) -> gantline::Date {
    gantline::Date::from_days(a0)
}
const fn pin_43(a0: gantline::Date) -> i64 {
    gantline::Date::days(a0)
}
const fn pin_44(a0: gantline::Date, a1: i64) -> gantline::Date {
    gantline::Date::plus(a0, a1)
}
fn pin_45(a0: gantline::Date) -> (i64, i64, i64) {
    gantline::Date::parts(a0)
}
const fn pin_46(a0: gantline::Date) -> usize {
    gantline::Date::weekday(a0)
}
const fn pin_47(a0: gantline::Date, a1: i64) -> gantline::DateTime {
    gantline::Date::at(a0, a1)
}
fn pin_48(it: <gantline::Date as std::str::FromStr>::Err) {
    let _: std::string::String = it;
}
fn pin_49(
    it: gantline::Date,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash
+ std::fmt::Display
+ std::str::FromStr {
    it
}
fn pin_50(it: gantline::DateTime) {
    match it {
        gantline::DateTime { .. } => {}
    }
}
const fn pin_51(a0: gantline::DateTime) -> gantline::Date {
    gantline::DateTime::date(a0)
}
const fn pin_52(a0: gantline::DateTime) -> i64 {
    gantline::DateTime::minute_of_day(a0)
}
const fn pin_53(a0: gantline::DateTime) -> i64 {
    gantline::DateTime::minutes(a0)
}
const fn pin_54(a0: gantline::DateTime, a1: i64) -> gantline::DateTime {
    gantline::DateTime::plus(a0, a1)
}
fn pin_55(a0: &'_ str) -> std::result::Result<gantline::DateTime, std::string::String> {
    gantline::DateTime::parse_start(a0)
}
fn pin_56(a0: &'_ str) -> std::result::Result<gantline::DateTime, std::string::String> {
    gantline::DateTime::parse_end(a0)
}
fn pin_57(a0: &'_ str) -> std::result::Result<i64, std::string::String> {
    gantline::DateTime::parse_time_of_day(a0)
}
fn pin_58(
    it: gantline::DateTime,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash
+ std::fmt::Display {
    it
}
fn pin_59(it: gantline::Dates) {
    match it {
        gantline::Dates { .. } => {}
    }
}
fn pin_60<'this>(a0: &'this mut gantline::Dates, a1: &'_ str) -> std::result::Result<(), std::string::String> {
    gantline::Dates::set_start(a0, a1)
}
fn pin_61<'this>(a0: &'this mut gantline::Dates, a1: &'_ str) -> std::result::Result<(), std::string::String> {
    gantline::Dates::set_week(a0, a1)
}
fn pin_62<'this>(a0: &'this mut gantline::Dates, a1: &'_ str) -> std::result::Result<(), std::string::String> {
    gantline::Dates::add_holidays(a0, a1)
}
fn pin_63(
    it: gantline::Dates,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_64(it: gantline::DispatchError) {
    match it {
        gantline::DispatchError { .. } => {}
    }
}
fn pin_65(
    it: gantline::DispatchError,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::fmt::Display
+ std::error::Error {
    it
}
fn pin_66<'a>(it: gantline::Dispatcher<'a>) {
    match it {
        gantline::Dispatcher { .. } => {}
    }
}
fn pin_67<'a>(
    a0: &'a gantline::Model,
    a1: &'_ [(gantline::TaskId, gantline::TaskId)],
    a2: gantline::Time,
) -> std::result::Result<gantline::Dispatcher<'a>, gantline::DispatchError> {
    gantline::Dispatcher::new(a0, a1, a2)
}
fn pin_68<'this, 'a>(
    a0: &'this gantline::Dispatcher<'a>,
    a1: gantline::Time,
) -> std::result::Result<std::vec::Vec<gantline::Ready>, gantline::DispatchError> {
    gantline::Dispatcher::ready(a0, a1)
}
fn pin_69<'this, 'a>(a0: &'this gantline::Dispatcher<'a>) -> std::option::Option<gantline::Time> {
    gantline::Dispatcher::next_start(a0)
}
fn pin_70<'this, 'a>(a0: &'this gantline::Dispatcher<'a>) -> bool {
    gantline::Dispatcher::is_finished(a0)
}
fn pin_71<'this, 'a>(
    a0: &'this mut gantline::Dispatcher<'a>,
    a1: gantline::TaskId,
    a2: gantline::Time,
) -> std::result::Result<(), gantline::DispatchError> {
    gantline::Dispatcher::started(a0, a1, a2)
}
fn pin_72<'this, 'a>(
    a0: &'this mut gantline::Dispatcher<'a>,
    a1: gantline::TaskId,
    a2: gantline::Time,
) -> std::result::Result<(), gantline::DispatchError> {
    gantline::Dispatcher::ended(a0, a1, a2)
}
fn pin_73<'a>(
    it: gantline::Dispatcher<'a>,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug {
    it
}
fn pin_74(it: gantline::Dropped) {
    match it {
        gantline::Dropped { time: f0, task: f1, cause: f2, .. } => {
            let _: gantline::Time = f0;
            let _: gantline::TaskId = f1;
            let _: gantline::TaskId = f2;
        }
    }
}
fn pin_75(
    it: gantline::Dropped,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_76(it: gantline::Duration) {
    match it {
        gantline::Duration::Fixed(f0) => {
            let _: gantline::Time = f0;
        }
        gantline::Duration::Range { min: f0, max: f1 } => {
            let _: gantline::Time = f0;
            let _: gantline::Time = f1;
        }
        gantline::Duration::Levels(f0) => {
            let _: std::vec::Vec<gantline::Time> = f0;
        }
        gantline::Duration::Uncertain { best: f0, worst: f1 } => {
            let _: gantline::Time = f0;
            let _: gantline::Time = f1;
        }
        _ => {}
    }
}
fn pin_77<'this>(a0: &'this gantline::Duration) -> gantline::Time {
    gantline::Duration::least(a0)
}
fn pin_78<'this>(a0: &'this gantline::Duration) -> gantline::Time {
    gantline::Duration::most(a0)
}
fn pin_79<'this>(a0: &'this gantline::Duration) -> &'this [gantline::Time] {
    gantline::Duration::levels(a0)
}
fn pin_80<'this>(a0: &'this gantline::Duration) -> gantline::Time {
    gantline::Duration::best(a0)
}
fn pin_81(
    it: gantline::Duration,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::convert::From<i64>
+ std::convert::From<std::ops::RangeInclusive<i64>> {
    it
}
fn pin_82(it: gantline::Energy) {
    match it {
        gantline::Energy { period: f0, capacity: f1, .. } => {
            let _: gantline::Time = f0;
            let _: i64 = f1;
        }
    }
}
fn pin_83(
    it: gantline::Energy,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_84(it: gantline::Error) {
    match it {
        gantline::Error::Model(f0) => {
            let _: gantline::ModelError = f0;
        }
        gantline::Error::Input(f0) => {
            let _: std::string::String = f0;
        }
        gantline::Error::Io { file: f0, cause: f1, .. } => {
            let _: std::string::String = f0;
            let _: std::io::Error = f1;
        }
        gantline::Error::Unsupported(f0) => {
            let _: std::string::String = f0;
        }
        gantline::Error::Request(f0) => {
            let _: std::string::String = f0;
        }
        gantline::Error::Internal(f0) => {
            let _: std::string::String = f0;
        }
        _ => {}
    }
}
fn pin_85(
    it: gantline::Error,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::fmt::Debug
+ std::fmt::Display
+ std::error::Error
+ std::convert::From<gantline::DispatchError>
+ std::convert::From<gantline::ModelError> {
    it
}
fn pin_86(it: gantline::Explanation) {
    match it {
        gantline::Explanation { outcome: f0, slack: f1, gains: f2, .. } => {
            let _: gantline::Outcome = f0;
            let _: gantline::Slack = f1;
            let _: std::vec::Vec<gantline::Gain> = f2;
        }
    }
}
fn pin_87(
    it: gantline::Explanation,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_88<'a>(it: gantline::Export<'a>) {
    match it {
        gantline::Export { .. } => {}
    }
}
fn pin_89<'a>(a0: &'a gantline::Model) -> gantline::Export<'a> {
    gantline::Export::model(a0)
}
fn pin_90<'a>(a0: &'a gantline::Model, a1: &'a gantline::Outcome) -> gantline::Export<'a> {
    gantline::Export::result(a0, a1)
}
fn pin_91<'a>(a0: gantline::Export<'a>, a1: &'a str) -> gantline::Export<'a> {
    gantline::Export::title(a0, a1)
}
fn pin_92<'a>(a0: gantline::Export<'a>, a1: &'a [std::string::String]) -> gantline::Export<'a> {
    gantline::Export::notes(a0, a1)
}
fn pin_93<'a>(a0: gantline::Export<'a>, a1: &'a gantline::History) -> gantline::Export<'a> {
    gantline::Export::history(a0, a1)
}
fn pin_94<'a>(
    a0: gantline::Export<'a>,
    a1: gantline::OutputFormat,
) -> std::result::Result<gantline::Rendered, gantline::Error> {
    gantline::Export::render(a0, a1)
}
fn pin_95<'a>(
    a0: gantline::Export<'a>,
    a1: impl std::convert::AsRef<std::path::Path>,
) -> std::result::Result<std::vec::Vec<std::string::String>, gantline::Error> {
    gantline::Export::write(a0, a1)
}
fn pin_96<'a>(
    it: gantline::Export<'a>,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug {
    it
}
fn pin_97(it: gantline::Format) {
    match it {
        gantline::Format::Json => {}
        gantline::Format::Psplib => {}
        gantline::Format::Patterson => {}
        gantline::Format::ProgenMax => {}
        gantline::Format::JobShop => {}
        gantline::Format::Taillard => {}
        gantline::Format::FlexibleJobShop => {}
        gantline::Format::Csv => {}
        gantline::Format::Xlsx => {}
        gantline::Format::Mspdi => {}
        _ => {}
    }
}
const _: &'_ [gantline::Format] = gantline::Format::ALL;
const fn pin_99(a0: gantline::Format) -> &'static str {
    gantline::Format::name(a0)
}
fn pin_100(it: <gantline::Format as std::str::FromStr>::Err) {
    let _: _ = it;
}
fn pin_101(
    it: gantline::Format,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash
+ std::fmt::Display
+ std::str::FromStr {
    it
}
fn pin_102(it: gantline::Front) {
    match it {
        gantline::Front { points: f0, is_complete: f1, .. } => {
            let _: std::vec::Vec<gantline::Outcome> = f0;
            let _: bool = f1;
        }
    }
}
fn pin_103(
    it: gantline::Front,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq {
    it
}
fn pin_104(it: gantline::Gain) {
    match it {
        gantline::Gain { resource: f0, objective: f1, is_proved: f2, .. } => {
            let _: gantline::ResourceId = f0;
            let _: gantline::Score = f1;
            let _: bool = f2;
        }
    }
}
fn pin_105(a0: gantline::ResourceId, a1: gantline::Score, a2: bool) -> gantline::Gain {
    gantline::Gain::new(a0, a1, a2)
}
fn pin_106(
    it: gantline::Gain,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_107(it: gantline::Give) {
    match it {
        gantline::Give::Unknown => {}
        gantline::Give::By(f0) => {
            let _: i64 = f0;
        }
        gantline::Give::Wholly => {}
        gantline::Give::NotEnough => {}
        _ => {}
    }
}
fn pin_108(
    it: gantline::Give,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_109(it: gantline::History) {
    match it {
        gantline::History { .. } => {}
    }
}
fn pin_110<'this>(a0: &'this mut gantline::History, a1: &'_ gantline::Outcome) -> () {
    gantline::History::record(a0, a1)
}
fn pin_111(
    it: gantline::History,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default {
    it
}
fn pin_112(it: gantline::Hours) {
    match it {
        gantline::Hours { .. } => {}
    }
}
fn pin_113(a0: impl std::iter::IntoIterator<Item = gantline::Interval>) -> gantline::Hours {
    gantline::Hours::new(a0)
}
fn pin_114() -> gantline::Hours {
    gantline::Hours::office()
}
fn pin_115() -> gantline::Hours {
    gantline::Hours::all_day()
}
fn pin_116<'this>(a0: &'this gantline::Hours) -> &'this [gantline::Interval] {
    gantline::Hours::shifts(a0)
}
fn pin_117<'this>(a0: &'this gantline::Hours) -> i64 {
    gantline::Hours::minutes(a0)
}
fn pin_118<'this>(a0: &'this gantline::Hours, a1: &'_ gantline::Hours) -> gantline::Hours {
    gantline::Hours::union(a0, a1)
}
fn pin_119<'this>(a0: &'this gantline::Hours, a1: &'_ gantline::Hours) -> gantline::Hours {
    gantline::Hours::intersection(a0, a1)
}
fn pin_120(
    it: gantline::Hours,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash {
    it
}
fn pin_121(it: gantline::Interval) {
    match it {
        gantline::Interval { start: f0, end: f1 } => {
            let _: gantline::Time = f0;
            let _: gantline::Time = f1;
        }
    }
}
const fn pin_122(a0: gantline::Time, a1: gantline::Time) -> gantline::Interval {
    gantline::Interval::new(a0, a1)
}
fn pin_123(
    it: gantline::Interval,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash {
    it
}
fn pin_124(it: gantline::IrsVariant) {
    match it {
        gantline::IrsVariant::Bulldozing => {}
        gantline::IrsVariant::Unscheduling => {}
        gantline::IrsVariant::AllPairs => {}
        _ => {}
    }
}
fn pin_125(
    it: gantline::IrsVariant,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_126(it: gantline::Link) {
    match it {
        gantline::Link { from: f0, to: f1, kind: f2, min: f3, max: f4, .. } => {
            let _: gantline::TaskId = f0;
            let _: gantline::TaskId = f1;
            let _: gantline::LinkType = f2;
            let _: gantline::Time = f3;
            let _: std::option::Option<gantline::Time> = f4;
        }
    }
}
fn pin_127(a0: gantline::TaskId, a1: gantline::TaskId) -> gantline::Link {
    gantline::Link::new(a0, a1)
}
fn pin_128(a0: gantline::Link, a1: gantline::LinkType) -> gantline::Link {
    gantline::Link::kind(a0, a1)
}
fn pin_129(a0: gantline::Link, a1: gantline::Time) -> gantline::Link {
    gantline::Link::min(a0, a1)
}
fn pin_130(a0: gantline::Link, a1: gantline::Time) -> gantline::Link {
    gantline::Link::max(a0, a1)
}
fn pin_131(
    it: gantline::Link,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_132(it: gantline::LinkType) {
    match it {
        gantline::LinkType::FinishToStart => {}
        gantline::LinkType::StartToStart => {}
        gantline::LinkType::FinishToFinish => {}
        gantline::LinkType::StartToFinish => {}
    }
}
fn pin_133(a0: gantline::LinkType) -> (gantline::Point, gantline::Point) {
    gantline::LinkType::points(a0)
}
fn pin_134(
    it: gantline::LinkType,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash {
    it
}
fn pin_135(it: gantline::Loaded) {
    match it {
        gantline::Loaded { model: f0, format: f1, notes: f2, .. } => {
            let _: gantline::Model = f0;
            let _: gantline::Format = f1;
            let _: std::vec::Vec<std::string::String> = f2;
        }
    }
}
fn pin_136(
    it: gantline::Loaded,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug {
    it
}
const _: i64 = gantline::MAX_NUMBER;
fn pin_138(it: gantline::Member) {
    match it {
        gantline::Member { rule: f0, to_end_clash: f1, to_get_schedule: f2, .. } => {
            let _: gantline::Rule = f0;
            let _: gantline::Give = f1;
            let _: gantline::Give = f2;
        }
    }
}
fn pin_139(a0: gantline::Rule) -> gantline::Member {
    gantline::Member::new(a0)
}
fn pin_140(
    it: gantline::Member,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_141(it: gantline::Method) {
    match it {
        gantline::Method::Auto => {}
        gantline::Method::Irs { variant: f0, budget_ratio: f1 } => {
            let _: gantline::IrsVariant = f0;
            let _: u32 = f1;
        }
        gantline::Method::Pcp => {}
        gantline::Method::Sat => {}
        gantline::Method::Disjunctive => {}
        gantline::Method::Conflict => {}
        gantline::Method::Ranking => {}
        _ => {}
    }
}
fn pin_142(
    it: gantline::Method,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_143(it: gantline::Mode) {
    match it {
        gantline::Mode {
            duration: f0,
            uses: f1,
            provides: f2,
            consumes: f3,
            produces: f4,
            states: f5,
            cost: f6,
            name: f7,
            ..
        } => {
            let _: gantline::Duration = f0;
            let _: std::vec::Vec<(gantline::ResourceId, i64)> = f1;
            let _: std::vec::Vec<(gantline::ResourceId, i64)> = f2;
            let _: std::vec::Vec<(gantline::ResourceId, i64)> = f3;
            let _: std::vec::Vec<(gantline::ResourceId, i64)> = f4;
            let _: std::vec::Vec<(gantline::ResourceId, std::vec::Vec<std::string::String>)> = f5;
            let _: i64 = f6;
            let _: std::option::Option<std::string::String> = f7;
        }
    }
}
fn pin_144(a0: impl std::convert::Into<gantline::Duration>) -> gantline::Mode {
    gantline::Mode::new(a0)
}
fn pin_145(a0: gantline::Mode, a1: gantline::ResourceId, a2: i64) -> gantline::Mode {
    gantline::Mode::uses(a0, a1, a2)
}
fn pin_146(a0: gantline::Mode, a1: gantline::ResourceId, a2: i64) -> gantline::Mode {
    gantline::Mode::provides(a0, a1, a2)
}
fn pin_147(a0: gantline::Mode, a1: gantline::ResourceId, a2: i64) -> gantline::Mode {
    gantline::Mode::consumes(a0, a1, a2)
}
fn pin_148(a0: gantline::Mode, a1: gantline::ResourceId, a2: i64) -> gantline::Mode {
    gantline::Mode::produces(a0, a1, a2)
}
fn pin_149(
    a0: gantline::Mode,
    a1: gantline::ResourceId,
    a2: impl std::iter::IntoIterator<Item = impl std::convert::Into<std::string::String>>,
) -> gantline::Mode {
    gantline::Mode::states(a0, a1, a2)
}
fn pin_150(a0: gantline::Mode, a1: i64) -> gantline::Mode {
    gantline::Mode::cost(a0, a1)
}
fn pin_151(a0: gantline::Mode, a1: impl std::convert::Into<std::string::String>) -> gantline::Mode {
    gantline::Mode::name(a0, a1)
}
fn pin_152(
    it: gantline::Mode,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_153(it: gantline::Model) {
    match it {
        gantline::Model {
            resources: f0,
            tasks: f1,
            links: f2,
            horizon: f3,
            one_of: f4,
            objective: f5,
            clock: f6,
            ..
        } => {
            let _: std::vec::Vec<gantline::Resource> = f0;
            let _: std::vec::Vec<gantline::Task> = f1;
            let _: std::vec::Vec<gantline::Link> = f2;
            let _: std::option::Option<gantline::Time> = f3;
            let _: std::vec::Vec<std::vec::Vec<gantline::TaskId>> = f4;
            let _: gantline::Objective = f5;
            let _: std::option::Option<gantline::Clock> = f6;
        }
    }
}
fn pin_154() -> gantline::Model {
    gantline::Model::new()
}
fn pin_155<'this>(a0: &'this mut gantline::Model, a1: gantline::Resource) -> gantline::ResourceId {
    gantline::Model::add_resource(a0, a1)
}
fn pin_156<'this>(a0: &'this mut gantline::Model, a1: gantline::Task) -> gantline::TaskId {
    gantline::Model::add_task(a0, a1)
}
fn pin_157<'this>(a0: &'this mut gantline::Model, a1: gantline::Link) -> () {
    gantline::Model::add_link(a0, a1)
}
fn pin_158<'this>(a0: &'this gantline::Model) -> bool {
    gantline::Model::is_uncertain(a0)
}
fn pin_159<'this>(a0: &'this gantline::Model) -> std::result::Result<(), gantline::ModelError> {
    gantline::Model::validate(a0)
}
fn pin_160(it: <gantline::Model as std::ops::Index<gantline::TaskId>>::Output) {
    let _: gantline::Task = it;
}
fn pin_161(it: <gantline::Model as std::ops::Index<gantline::ResourceId>>::Output) {
    let _: gantline::Resource = it;
}
fn pin_162(
    it: gantline::Model,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::ops::Index<gantline::TaskId>
+ std::ops::IndexMut<gantline::TaskId>
+ std::ops::Index<gantline::ResourceId>
+ std::ops::IndexMut<gantline::ResourceId> {
    it
}
fn pin_163(it: gantline::ModelError) {
    match it {
        gantline::ModelError { .. } => {}
    }
}
fn pin_164<'this>(a0: &'this gantline::ModelError) -> gantline::Subject {
    gantline::ModelError::subject(a0)
}
fn pin_165(
    it: gantline::ModelError,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::fmt::Display
+ std::error::Error {
    it
}
fn pin_166(it: gantline::Objective) {
    match it {
        gantline::Objective { ranks: f0, is_list: f1, .. } => {
            let _: std::vec::Vec<gantline::Sum> = f0;
            let _: bool = f1;
        }
    }
}
fn pin_167(a0: impl std::iter::IntoIterator<Item = gantline::Sum>) -> gantline::Objective {
    gantline::Objective::ranked(a0)
}
fn pin_168(
    it: gantline::Objective,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::default::Default
+ std::convert::From<gantline::Term>
+ std::convert::From<gantline::Sum> {
    it
}
fn pin_169(it: gantline::Options) {
    match it {
        gantline::Options {
            time_limit: f0,
            work_limit: f1,
            threads: f2,
            seed: f3,
            method: f4,
            search: f5,
            propagation: f6,
            plan: f7,
            why: f8,
            stop: f9,
            ..
        } => {
            let _: std::option::Option<std::time::Duration> = f0;
            let _: std::option::Option<u64> = f1;
            let _: usize = f2;
            let _: u64 = f3;
            let _: gantline::Method = f4;
            let _: gantline::Search = f5;
            let _: gantline::Propagation = f6;
            let _: bool = f7;
            let _: bool = f8;
            let _: gantline::StopHandle = f9;
        }
    }
}
fn pin_170() -> gantline::Options {
    gantline::Options::new()
}
fn pin_171(a0: gantline::Options, a1: std::time::Duration) -> gantline::Options {
    gantline::Options::time_limit(a0, a1)
}
fn pin_172(a0: gantline::Options, a1: u64) -> gantline::Options {
    gantline::Options::work_limit(a0, a1)
}
fn pin_173(a0: gantline::Options, a1: usize) -> gantline::Options {
    gantline::Options::threads(a0, a1)
}
fn pin_174(a0: gantline::Options, a1: u64) -> gantline::Options {
    gantline::Options::seed(a0, a1)
}
fn pin_175(a0: gantline::Options, a1: gantline::Method) -> gantline::Options {
    gantline::Options::method(a0, a1)
}
fn pin_176(a0: gantline::Options, a1: gantline::Search) -> gantline::Options {
    gantline::Options::search(a0, a1)
}
fn pin_177(a0: gantline::Options, a1: gantline::Propagation) -> gantline::Options {
    gantline::Options::propagation(a0, a1)
}
fn pin_178(a0: gantline::Options, a1: bool) -> gantline::Options {
    gantline::Options::plan(a0, a1)
}
fn pin_179(a0: gantline::Options, a1: bool) -> gantline::Options {
    gantline::Options::why(a0, a1)
}
fn pin_180(a0: gantline::Options, a1: &'_ gantline::Outcome) -> gantline::Options {
    gantline::Options::resume(a0, a1)
}
fn pin_181(a0: gantline::Options, a1: &'_ gantline::StopHandle) -> gantline::Options {
    gantline::Options::stop_with(a0, a1)
}
fn pin_182(
    it: gantline::Options,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default {
    it
}
fn pin_183(it: gantline::Outcome) {
    match it {
        gantline::Outcome {
            status: f0,
            schedule: f1,
            objective: f2,
            bound: f3,
            best_case: f4,
            why: f5,
            seconds: f6,
            statistics: f7,
            ..
        } => {
            let _: gantline::Status = f0;
            let _: std::option::Option<gantline::Schedule> = f1;
            let _: std::option::Option<gantline::Score> = f2;
            let _: std::option::Option<gantline::Score> = f3;
            let _: std::option::Option<gantline::Time> = f4;
            let _: std::option::Option<gantline::Why> = f5;
            let _: f64 = f6;
            let _: gantline::Statistics = f7;
        }
    }
}
fn pin_184(a0: gantline::Status) -> gantline::Outcome {
    gantline::Outcome::new(a0)
}
fn pin_185(
    it: gantline::Outcome,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_186(it: gantline::OutputFormat) {
    match it {
        gantline::OutputFormat::Json => {}
        gantline::OutputFormat::Csv => {}
        gantline::OutputFormat::Xlsx => {}
        gantline::OutputFormat::Mspdi => {}
        gantline::OutputFormat::Html => {}
        gantline::OutputFormat::Svg => {}
        gantline::OutputFormat::MiniZinc => {}
        gantline::OutputFormat::Lp => {}
        gantline::OutputFormat::Cnf => {}
        gantline::OutputFormat::Psplib => {}
        gantline::OutputFormat::PsplibMultiMode => {}
        gantline::OutputFormat::Mmlib => {}
        gantline::OutputFormat::Patterson => {}
        gantline::OutputFormat::ProgenMax => {}
        gantline::OutputFormat::JobShop => {}
        gantline::OutputFormat::Taillard => {}
        gantline::OutputFormat::FlexibleJobShop => {}
        _ => {}
    }
}
const _: &'_ [gantline::OutputFormat] = gantline::OutputFormat::ALL;
const _: &'_ [gantline::OutputFormat] = gantline::OutputFormat::MODEL_ONLY;
const fn pin_189(a0: gantline::OutputFormat) -> &'static str {
    gantline::OutputFormat::extension(a0)
}
fn pin_190(a0: impl std::convert::AsRef<std::path::Path>) -> std::option::Option<gantline::OutputFormat> {
    gantline::OutputFormat::of(a0)
}
fn pin_191(
    it: gantline::OutputFormat,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash {
    it
}
fn pin_192(it: gantline::Placement) {
    match it {
        gantline::Placement { start: f0, end: f1, mode: f2, pieces: f3, .. } => {
            let _: gantline::Time = f0;
            let _: gantline::Time = f1;
            let _: usize = f2;
            let _: std::vec::Vec<gantline::Interval> = f3;
        }
    }
}
fn pin_193(a0: gantline::Time, a1: gantline::Time) -> gantline::Placement {
    gantline::Placement::new(a0, a1)
}
fn pin_194(
    it: gantline::Placement,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_195(it: gantline::Point) {
    match it {
        gantline::Point::Start => {}
        gantline::Point::Finish => {}
    }
}
fn pin_196(
    it: gantline::Point,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash {
    it
}
fn pin_197(it: gantline::Propagation) {
    match it {
        gantline::Propagation::Auto => {}
        gantline::Propagation::Basic => {}
        gantline::Propagation::EdgeFinding => {}
        gantline::Propagation::Energetic => {}
        _ => {}
    }
}
fn pin_198(
    it: gantline::Propagation,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_199(it: gantline::ReadOptions) {
    match it {
        gantline::ReadOptions { format: f0, instance: f1, encoding: f2, dates: f3, capacities: f4, .. } => {
            let _: std::option::Option<gantline::Format> = f0;
            let _: std::option::Option<usize> = f1;
            let _: std::option::Option<std::string::String> = f2;
            let _: gantline::Dates = f3;
            let _: gantline::Capacities = f4;
        }
    }
}
fn pin_200(
    it: gantline::ReadOptions,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default {
    it
}
fn pin_201(it: gantline::Ready) {
    match it {
        gantline::Ready { task: f0, latest: f1, .. } => {
            let _: gantline::TaskId = f0;
            let _: gantline::Time = f1;
        }
    }
}
fn pin_202(
    it: gantline::Ready,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_203(it: gantline::Rendered) {
    match it {
        gantline::Rendered { bytes: f0, notes: f1, .. } => {
            let _: std::vec::Vec<u8> = f0;
            let _: std::vec::Vec<std::string::String> = f1;
        }
    }
}
fn pin_204(
    it: gantline::Rendered,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug {
    it
}
fn pin_205(it: gantline::Renewable) {
    match it {
        gantline::Renewable { capacity: f0, changes: f1, breaks: f2, setups: f3, whole: f4, .. } => {
            let _: i64 = f0;
            let _: std::vec::Vec<gantline::CapacityChange> = f1;
            let _: std::vec::Vec<gantline::Interval> = f2;
            let _: std::vec::Vec<gantline::Setup> = f3;
            let _: i64 = f4;
        }
    }
}
fn pin_206(
    it: gantline::Renewable,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_207(it: gantline::Resource) {
    match it {
        gantline::Resource { name: f0, kind: f1, .. } => {
            let _: std::string::String = f0;
            let _: gantline::ResourceKind = f1;
        }
    }
}
fn pin_208(a0: impl std::convert::Into<std::string::String>, a1: i64) -> gantline::Resource {
    gantline::Resource::renewable(a0, a1)
}
fn pin_209(
    a0: impl std::convert::Into<std::string::String>,
    a1: i64,
    a2: std::option::Option<i64>,
) -> gantline::Resource {
    gantline::Resource::stock(a0, a1, a2)
}
fn pin_210(a0: impl std::convert::Into<std::string::String>, a1: gantline::Time, a2: i64) -> gantline::Resource {
    gantline::Resource::energy(a0, a1, a2)
}
fn pin_211(a0: impl std::convert::Into<std::string::String>) -> gantline::Resource {
    gantline::Resource::state(a0)
}
fn pin_212(a0: impl std::convert::Into<std::string::String>) -> gantline::Resource {
    gantline::Resource::machine(a0)
}
fn pin_213(a0: gantline::Resource, a1: gantline::Time, a2: gantline::Time, a3: i64) -> gantline::Resource {
    gantline::Resource::change(a0, a1, a2, a3)
}
fn pin_214(
    a0: gantline::Resource,
    a1: impl std::iter::IntoIterator<Item = (gantline::Time, gantline::Time)>,
) -> gantline::Resource {
    gantline::Resource::breaks(a0, a1)
}
fn pin_215(
    a0: gantline::Resource,
    a1: impl std::convert::Into<std::string::String>,
    a2: impl std::convert::Into<std::string::String>,
    a3: gantline::Time,
) -> gantline::Resource {
    gantline::Resource::setup(a0, a1, a2, a3)
}
fn pin_216<'this>(a0: &'this gantline::Resource) -> std::option::Option<&'this gantline::Renewable> {
    gantline::Resource::as_renewable(a0)
}
fn pin_217<'this>(a0: &'this mut gantline::Resource) -> std::option::Option<&'this mut gantline::Renewable> {
    gantline::Resource::as_renewable_mut(a0)
}
fn pin_218(
    it: gantline::Resource,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_219(it: gantline::ResourceId) {
    match it {
        gantline::ResourceId { .. } => {}
    }
}
const fn pin_220(a0: usize) -> gantline::ResourceId {
    gantline::ResourceId::new(a0)
}
const fn pin_221(a0: gantline::ResourceId) -> usize {
    gantline::ResourceId::index(a0)
}
fn pin_222(it: <gantline::Model as std::ops::Index<gantline::ResourceId>>::Output) {
    let _: gantline::Resource = it;
}
fn pin_223(
    it: gantline::ResourceId,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash {
    it
}
fn pin_224(
    it: gantline::Model,
) -> impl std::ops::Index<gantline::ResourceId> + std::ops::IndexMut<gantline::ResourceId> {
    it
}
fn pin_225(it: gantline::ResourceKind) {
    match it {
        gantline::ResourceKind::Renewable(f0) => {
            let _: gantline::Renewable = f0;
        }
        gantline::ResourceKind::Stock(f0) => {
            let _: gantline::Stock = f0;
        }
        gantline::ResourceKind::Energy(f0) => {
            let _: gantline::Energy = f0;
        }
        gantline::ResourceKind::State => {}
        _ => {}
    }
}
fn pin_226(
    it: gantline::ResourceKind,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_227(it: gantline::Rule) {
    match it {
        gantline::Rule::Release(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MinLag(f0) => {
            let _: usize = f0;
        }
        gantline::Rule::MaxLag(f0) => {
            let _: usize = f0;
        }
        gantline::Rule::Deadline(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::Horizon => {}
        gantline::Rule::OneOf(f0) => {
            let _: usize = f0;
        }
        gantline::Rule::Capacity(f0) => {
            let _: gantline::ResourceId = f0;
        }
        gantline::Rule::Supply(f0) => {
            let _: gantline::ResourceId = f0;
        }
        gantline::Rule::States(f0) => {
            let _: gantline::ResourceId = f0;
        }
        gantline::Rule::Setups(f0) => {
            let _: gantline::ResourceId = f0;
        }
        gantline::Rule::ResourceBreaks(f0) => {
            let _: gantline::ResourceId = f0;
        }
        gantline::Rule::TaskBreaks(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MinPiece(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MaxPiece(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MinPause(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MaxPause(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MinPauses(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::MaxPauses(f0) => {
            let _: gantline::TaskId = f0;
        }
        gantline::Rule::Required(f0) => {
            let _: gantline::TaskId = f0;
        }
        _ => {}
    }
}
fn pin_228(a0: gantline::Rule) -> std::option::Option<gantline::TaskId> {
    gantline::Rule::task(a0)
}
fn pin_229(
    it: gantline::Rule,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash {
    it
}
fn pin_230(it: gantline::Run) {
    match it {
        gantline::Run { schedule: f0, switches: f1, dropped: f2, violations: f3, .. } => {
            let _: gantline::Schedule = f0;
            let _: std::vec::Vec<gantline::Switch> = f1;
            let _: std::vec::Vec<gantline::Dropped> = f2;
            let _: std::vec::Vec<gantline::Violation> = f3;
        }
    }
}
fn pin_231(
    it: gantline::Run,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq {
    it
}
fn pin_232(it: gantline::Scenario) {
    match it {
        gantline::Scenario { .. } => {}
    }
}
fn pin_233() -> gantline::Scenario {
    gantline::Scenario::new()
}
fn pin_234(a0: gantline::Scenario, a1: usize) -> gantline::Scenario {
    gantline::Scenario::runs(a0, a1)
}
fn pin_235(a0: gantline::Scenario, a1: u64) -> gantline::Scenario {
    gantline::Scenario::seed(a0, a1)
}
fn pin_236(a0: gantline::Scenario, a1: f64) -> gantline::Scenario {
    gantline::Scenario::overrun_probability(a0, a1)
}
fn pin_237(a0: gantline::Scenario, a1: gantline::TaskId, a2: gantline::Time) -> gantline::Scenario {
    gantline::Scenario::duration(a0, a1, a2)
}
fn pin_238(a0: gantline::Scenario, a1: gantline::TaskId, a2: gantline::Time) -> gantline::Scenario {
    gantline::Scenario::overrun(a0, a1, a2)
}
fn pin_239(
    it: gantline::Scenario,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default {
    it
}
fn pin_240(it: gantline::Schedule) {
    match it {
        gantline::Schedule { tasks: f0, order: f1, .. } => {
            let _: std::vec::Vec<std::option::Option<gantline::Placement>> = f0;
            let _: std::option::Option<std::vec::Vec<(gantline::TaskId, gantline::TaskId)>> = f1;
        }
    }
}
fn pin_241(a0: std::vec::Vec<std::option::Option<gantline::Placement>>) -> gantline::Schedule {
    gantline::Schedule::new(a0)
}
fn pin_242<'this>(
    a0: &'this gantline::Schedule,
    a1: gantline::TaskId,
) -> std::option::Option<&'this gantline::Placement> {
    gantline::Schedule::get(a0, a1)
}
fn pin_243<'this>(a0: &'this gantline::Schedule) -> gantline::Time {
    gantline::Schedule::makespan(a0)
}
fn pin_244(
    it: gantline::Schedule,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_245(it: gantline::Score) {
    match it {
        gantline::Score { .. } => {}
    }
}
fn pin_246(a0: std::vec::Vec<i64>) -> gantline::Score {
    gantline::Score::ranked(a0)
}
fn pin_247<'this>(a0: &'this gantline::Score) -> i64 {
    gantline::Score::value(a0)
}
fn pin_248<'this>(a0: &'this gantline::Score) -> &'this [i64] {
    gantline::Score::values(a0)
}
fn pin_249(
    it: gantline::Score,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash
+ std::convert::From<i64>
+ std::fmt::Display {
    it
}
fn pin_250(it: gantline::Search) {
    match it {
        gantline::Search::Auto => {}
        gantline::Search::Mslf => {}
        gantline::Search::Vsids => {}
        gantline::Search::Restart => {}
        gantline::Search::HotStart => {}
        gantline::Search::HotRestart => {}
        _ => {}
    }
}
fn pin_251(
    it: gantline::Search,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_252(it: gantline::Setup) {
    match it {
        gantline::Setup { from: f0, to: f1, time: f2, .. } => {
            let _: std::string::String = f0;
            let _: std::string::String = f1;
            let _: gantline::Time = f2;
        }
    }
}
fn pin_253(
    a0: impl std::convert::Into<std::string::String>,
    a1: impl std::convert::Into<std::string::String>,
    a2: gantline::Time,
) -> gantline::Setup {
    gantline::Setup::new(a0, a1, a2)
}
fn pin_254(
    it: gantline::Setup,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_255(it: gantline::Simulation) {
    match it {
        gantline::Simulation {
            runs: f0, planned: f1, makespans: f2, drops: f3, failed_runs: f4, sample: f5, ..
        } => {
            let _: usize = f0;
            let _: gantline::Time = f1;
            let _: gantline::Spread = f2;
            let _: std::option::Option<std::vec::Vec<usize>> = f3;
            let _: usize = f4;
            let _: gantline::Run = f5;
        }
    }
}
fn pin_256(
    it: gantline::Simulation,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_257(it: gantline::Slack) {
    match it {
        gantline::Slack { slack: f0, critical_chain: f1, latest: f2, .. } => {
            let _: std::vec::Vec<std::option::Option<gantline::Time>> = f0;
            let _: std::vec::Vec<gantline::TaskId> = f1;
            let _: gantline::Schedule = f2;
        }
    }
}
fn pin_258(
    it: gantline::Slack,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_259(it: gantline::Split) {
    match it {
        gantline::Split::Never => {}
        gantline::Split::OverBreaks => {}
        gantline::Split::Anywhere(f0) => {
            let _: std::boxed::Box<gantline::SplitLimits> = f0;
        }
        _ => {}
    }
}
fn pin_260() -> gantline::Split {
    gantline::Split::freely()
}
fn pin_261<'this>(a0: &'this gantline::Split) -> std::option::Option<&'this gantline::SplitLimits> {
    gantline::Split::limits(a0)
}
fn pin_262(
    it: gantline::Split,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::convert::From<gantline::SplitLimits> {
    it
}
fn pin_263(it: gantline::SplitLimits) {
    match it {
        gantline::SplitLimits {
            min_piece: f0,
            max_piece: f1,
            min_pause: f2,
            max_pause: f3,
            min_pauses: f4,
            max_pauses: f5,
            required: f6,
            holds: f7,
            ..
        } => {
            let _: gantline::Time = f0;
            let _: std::option::Option<gantline::Time> = f1;
            let _: gantline::Time = f2;
            let _: std::option::Option<gantline::Time> = f3;
            let _: i64 = f4;
            let _: std::option::Option<i64> = f5;
            let _: std::vec::Vec<gantline::Interval> = f6;
            let _: bool = f7;
        }
    }
}
fn pin_264(
    it: gantline::SplitLimits,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq {
    it
}
fn pin_265(it: gantline::Split) -> impl std::convert::From<gantline::SplitLimits> {
    it
}
fn pin_266(it: gantline::Spread) {
    match it {
        gantline::Spread { min: f0, median: f1, p95: f2, max: f3, mean: f4, .. } => {
            let _: gantline::Time = f0;
            let _: gantline::Time = f1;
            let _: gantline::Time = f2;
            let _: gantline::Time = f3;
            let _: f64 = f4;
        }
    }
}
fn pin_267(
    it: gantline::Spread,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_268(it: gantline::Statistics) {
    match it {
        gantline::Statistics { conflicts: f0, work: f1, .. } => {
            let _: u64 = f0;
            let _: u64 = f1;
        }
    }
}
fn pin_269(
    it: gantline::Statistics,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_270(it: gantline::Status) {
    match it {
        gantline::Status::Optimal => {}
        gantline::Status::Feasible => {}
        gantline::Status::Infeasible => {}
        gantline::Status::Unknown => {}
    }
}
fn pin_271(
    it: gantline::Status,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash
+ std::fmt::Display {
    it
}
fn pin_272(it: gantline::Stock) {
    match it {
        gantline::Stock { initial: f0, capacity: f1, .. } => {
            let _: i64 = f0;
            let _: std::option::Option<i64> = f1;
        }
    }
}
fn pin_273(
    it: gantline::Stock,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_274(it: gantline::StopHandle) {
    match it {
        gantline::StopHandle { .. } => {}
    }
}
fn pin_275() -> gantline::StopHandle {
    gantline::StopHandle::new()
}
fn pin_276<'this>(a0: &'this gantline::StopHandle) -> () {
    gantline::StopHandle::stop(a0)
}
fn pin_277<'this>(a0: &'this gantline::StopHandle) -> bool {
    gantline::StopHandle::is_stopped(a0)
}
fn pin_278(
    it: gantline::StopHandle,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default {
    it
}
fn pin_279(it: gantline::Subject) {
    match it {
        gantline::Subject::Model => {}
        gantline::Subject::Resource(f0) => {
            let _: usize = f0;
        }
        gantline::Subject::Task(f0) => {
            let _: usize = f0;
        }
        gantline::Subject::Link(f0) => {
            let _: usize = f0;
        }
        gantline::Subject::OneOf(f0) => {
            let _: usize = f0;
        }
        gantline::Subject::Objective => {}
        _ => {}
    }
}
fn pin_280(
    it: gantline::Subject,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_281(it: gantline::Sum) {
    match it {
        gantline::Sum { terms: f0, .. } => {
            let _: std::vec::Vec<(gantline::Term, i64)> = f0;
        }
    }
}
fn pin_282(a0: impl std::iter::IntoIterator<Item = (gantline::Term, i64)>) -> gantline::Sum {
    gantline::Sum::new(a0)
}
fn pin_283(
    it: gantline::Sum,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::convert::From<gantline::Term> {
    it
}
fn pin_284(it: gantline::Objective) -> impl std::convert::From<gantline::Sum> {
    it
}
fn pin_285(it: gantline::Switch) {
    match it {
        gantline::Switch { time: f0, task: f1, level: f2, .. } => {
            let _: gantline::Time = f0;
            let _: gantline::TaskId = f1;
            let _: usize = f2;
        }
    }
}
fn pin_286(
    it: gantline::Switch,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_287(it: gantline::Task) {
    match it {
        gantline::Task {
            name: f0,
            modes: f1,
            release: f2,
            deadline: f3,
            due: f4,
            weight: f5,
            optional: f6,
            skip_cost: f7,
            family: f8,
            breaks: f9,
            split: f10,
            outline: f11,
            ..
        } => {
            let _: std::string::String = f0;
            let _: std::vec::Vec<gantline::Mode> = f1;
            let _: gantline::Time = f2;
            let _: std::option::Option<gantline::Time> = f3;
            let _: std::option::Option<gantline::Time> = f4;
            let _: i64 = f5;
            let _: bool = f6;
            let _: i64 = f7;
            let _: std::option::Option<std::string::String> = f8;
            let _: std::vec::Vec<gantline::Interval> = f9;
            let _: gantline::Split = f10;
            let _: std::vec::Vec<std::string::String> = f11;
        }
    }
}
fn pin_288(
    a0: impl std::convert::Into<std::string::String>,
    a1: impl std::convert::Into<gantline::Duration>,
) -> gantline::Task {
    gantline::Task::new(a0, a1)
}
fn pin_289(a0: impl std::convert::Into<std::string::String>, a1: std::vec::Vec<gantline::Mode>) -> gantline::Task {
    gantline::Task::with_modes(a0, a1)
}
fn pin_290(a0: gantline::Task, a1: gantline::ResourceId, a2: i64) -> gantline::Task {
    gantline::Task::uses(a0, a1, a2)
}
fn pin_291(a0: gantline::Task, a1: gantline::ResourceId, a2: i64) -> gantline::Task {
    gantline::Task::provides(a0, a1, a2)
}
fn pin_292(a0: gantline::Task, a1: gantline::ResourceId, a2: i64) -> gantline::Task {
    gantline::Task::consumes(a0, a1, a2)
}
fn pin_293(a0: gantline::Task, a1: gantline::ResourceId, a2: i64) -> gantline::Task {
    gantline::Task::produces(a0, a1, a2)
}
fn pin_294(
    a0: gantline::Task,
    a1: gantline::ResourceId,
    a2: impl std::iter::IntoIterator<Item = impl std::convert::Into<std::string::String>>,
) -> gantline::Task {
    gantline::Task::states(a0, a1, a2)
}
fn pin_295(a0: gantline::Task, a1: i64) -> gantline::Task {
    gantline::Task::cost(a0, a1)
}
fn pin_296(a0: gantline::Task, a1: gantline::Time) -> gantline::Task {
    gantline::Task::release(a0, a1)
}
fn pin_297(a0: gantline::Task, a1: gantline::Time) -> gantline::Task {
    gantline::Task::deadline(a0, a1)
}
fn pin_298(a0: gantline::Task, a1: gantline::Time) -> gantline::Task {
    gantline::Task::due(a0, a1)
}
fn pin_299(a0: gantline::Task, a1: i64) -> gantline::Task {
    gantline::Task::weight(a0, a1)
}
fn pin_300(a0: gantline::Task) -> gantline::Task {
    gantline::Task::optional(a0)
}
fn pin_301(a0: gantline::Task, a1: i64) -> gantline::Task {
    gantline::Task::skip_cost(a0, a1)
}
fn pin_302(a0: gantline::Task, a1: impl std::convert::Into<std::string::String>) -> gantline::Task {
    gantline::Task::family(a0, a1)
}
fn pin_303(
    a0: gantline::Task,
    a1: impl std::iter::IntoIterator<Item = (gantline::Time, gantline::Time)>,
) -> gantline::Task {
    gantline::Task::breaks(a0, a1)
}
fn pin_304(a0: gantline::Task, a1: impl std::convert::Into<gantline::Split>) -> gantline::Task {
    gantline::Task::split(a0, a1)
}
fn pin_305(
    it: gantline::Task,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_306(it: gantline::TaskId) {
    match it {
        gantline::TaskId { .. } => {}
    }
}
const fn pin_307(a0: usize) -> gantline::TaskId {
    gantline::TaskId::new(a0)
}
const fn pin_308(a0: gantline::TaskId) -> usize {
    gantline::TaskId::index(a0)
}
fn pin_309(it: <gantline::Model as std::ops::Index<gantline::TaskId>>::Output) {
    let _: gantline::Task = it;
}
fn pin_310(
    it: gantline::TaskId,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::cmp::PartialOrd
+ std::cmp::Ord
+ std::hash::Hash {
    it
}
fn pin_311(it: gantline::Model) -> impl std::ops::Index<gantline::TaskId> + std::ops::IndexMut<gantline::TaskId> {
    it
}
fn pin_312(it: gantline::Term) {
    match it {
        gantline::Term::Makespan => {}
        gantline::Term::Completion => {}
        gantline::Term::Tardiness => {}
        gantline::Term::Earliness => {}
        gantline::Term::LateTasks => {}
        gantline::Term::MaxLateness => {}
        gantline::Term::Cost => {}
        gantline::Term::End(f0) => {
            let _: gantline::TaskId = f0;
        }
        _ => {}
    }
}
fn pin_313(
    it: gantline::Term,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::hash::Hash {
    it
}
fn pin_314(it: gantline::Sum) -> impl std::convert::From<gantline::Term> {
    it
}
fn pin_315(it: gantline::Objective) -> impl std::convert::From<gantline::Term> {
    it
}
fn pin_316(it: gantline::Time) -> i64 {
    it
}
fn pin_317(it: gantline::Violation) {
    match it {
        gantline::Violation { .. } => {}
    }
}
fn pin_318(
    it: gantline::Violation,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::fmt::Display {
    it
}
fn pin_319(it: gantline::Why) {
    match it {
        gantline::Why { sentences: f0, tasks: f1, members: f2, is_minimal: f3, .. } => {
            let _: std::vec::Vec<std::string::String> = f0;
            let _: std::vec::Vec<gantline::TaskId> = f1;
            let _: std::vec::Vec<gantline::Member> = f2;
            let _: bool = f3;
        }
    }
}
fn pin_320(
    it: gantline::Why,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::default::Default
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_321(
    a0: &'_ gantline::Model,
    a1: &'_ gantline::Outcome,
) -> std::result::Result<std::vec::Vec<gantline::Violation>, gantline::Error> {
    gantline::check(a0, a1)
}
fn pin_322(
    a0: &'_ gantline::Model,
    a1: std::option::Option<&'_ gantline::Outcome>,
    a2: &'_ gantline::Options,
) -> std::result::Result<gantline::Explanation, gantline::Error> {
    gantline::explain(a0, a1, a2)
}
fn pin_323(it: gantline::generate::InvalidOption) {
    match it {
        gantline::generate::InvalidOption { option: f0, reason: f1, .. } => {
            let _: &'static str = f0;
            let _: std::string::String = f1;
        }
    }
}
fn pin_324(
    it: gantline::generate::InvalidOption,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq
+ std::fmt::Display
+ std::error::Error {
    it
}
fn pin_325(it: gantline::generate::JobShop) {
    match it {
        gantline::generate::JobShop { jobs: f0, machines: f1, max_duration: f2, .. } => {
            let _: usize = f0;
            let _: usize = f1;
            let _: gantline::Time = f2;
        }
    }
}
fn pin_326<'this>(
    a0: &'this gantline::generate::JobShop,
    a1: u64,
) -> std::result::Result<gantline::Model, gantline::generate::InvalidOption> {
    gantline::generate::JobShop::generate(a0, a1)
}
fn pin_327(
    it: gantline::generate::JobShop,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::default::Default {
    it
}
fn pin_328(it: gantline::generate::Lags) {
    match it {
        gantline::generate::Lags { max_lags: f0, tightness: f1, allow_infeasible: f2, .. } => {
            let _: f64 = f0;
            let _: f64 = f1;
            let _: bool = f2;
        }
    }
}
fn pin_329(
    it: gantline::generate::Lags,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq {
    it
}
fn pin_330(it: gantline::generate::MixedCriticality) {
    match it {
        gantline::generate::MixedCriticality {
            tasks: f0,
            machines: f1,
            levels: f2,
            stretch: f3,
            max_ratio: f4,
            max_duration: f5,
            width: f6,
            lags: f7,
            ..
        } => {
            let _: usize = f0;
            let _: usize = f1;
            let _: usize = f2;
            let _: gantline::generate::Stretch = f3;
            let _: f64 = f4;
            let _: gantline::Time = f5;
            let _: usize = f6;
            let _: gantline::generate::Lags = f7;
        }
    }
}
fn pin_331<'this>(
    a0: &'this gantline::generate::MixedCriticality,
    a1: u64,
) -> std::result::Result<gantline::Model, gantline::generate::InvalidOption> {
    gantline::generate::MixedCriticality::generate(a0, a1)
}
fn pin_332(
    it: gantline::generate::MixedCriticality,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::default::Default {
    it
}
fn pin_333(it: gantline::generate::Platform) {
    match it {
        gantline::generate::Platform::A => {}
        gantline::generate::Platform::B => {}
        _ => {}
    }
}
fn pin_334(
    it: gantline::generate::Platform,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_335(it: gantline::generate::Program) {
    match it {
        gantline::generate::Program { tasks: f0, platform: f1, branching: f2, .. } => {
            let _: usize = f0;
            let _: gantline::generate::Platform = f1;
            let _: std::ops::RangeInclusive<usize> = f2;
        }
    }
}
fn pin_336<'this>(
    a0: &'this gantline::generate::Program,
    a1: u64,
) -> std::result::Result<gantline::Model, gantline::generate::InvalidOption> {
    gantline::generate::Program::generate(a0, a1)
}
fn pin_337(
    it: gantline::generate::Program,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::default::Default {
    it
}
fn pin_338(it: gantline::generate::Project) {
    match it {
        gantline::generate::Project {
            tasks: f0,
            resources: f1,
            resource_factor: f2,
            resource_strength: f3,
            max_duration: f4,
            width: f5,
            lags: f6,
            ..
        } => {
            let _: usize = f0;
            let _: usize = f1;
            let _: f64 = f2;
            let _: f64 = f3;
            let _: gantline::Time = f4;
            let _: usize = f5;
            let _: gantline::generate::Lags = f6;
        }
    }
}
fn pin_339<'this>(
    a0: &'this gantline::generate::Project,
    a1: u64,
) -> std::result::Result<gantline::Model, gantline::generate::InvalidOption> {
    gantline::generate::Project::generate(a0, a1)
}
fn pin_340(
    it: gantline::generate::Project,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::default::Default {
    it
}
fn pin_341(it: gantline::generate::Stretch) {
    match it {
        gantline::generate::Stretch::Shortening => {}
        gantline::generate::Stretch::Elongating => {}
        _ => {}
    }
}
fn pin_342(
    it: gantline::generate::Stretch,
) -> impl std::marker::Send
+ std::marker::Sync
+ std::marker::Unpin
+ std::panic::UnwindSafe
+ std::panic::RefUnwindSafe
+ std::clone::Clone
+ std::marker::Copy
+ std::fmt::Debug
+ std::cmp::PartialEq
+ std::cmp::Eq {
    it
}
fn pin_343(a0: &'_ gantline::Model) -> std::result::Result<std::string::String, gantline::Error> {
    gantline::model_to_json(a0)
}
fn pin_344(
    a0: &'_ gantline::Model,
    a1: [&'_ gantline::Sum; 2],
    a2: &'_ gantline::Options,
) -> std::result::Result<gantline::Front, gantline::Error> {
    gantline::pareto(a0, a1, a2)
}
fn pin_345(
    a0: impl std::convert::AsRef<std::path::Path>,
    a1: &'_ gantline::ReadOptions,
) -> std::result::Result<gantline::Capacities, gantline::Error> {
    gantline::read_capacities(a0, a1)
}
fn pin_346(
    a0: impl std::convert::AsRef<std::path::Path>,
    a1: &'_ gantline::Model,
) -> std::result::Result<(gantline::Schedule, std::vec::Vec<std::string::String>), gantline::Error> {
    gantline::read_earlier(a0, a1)
}
fn pin_347(
    a0: impl std::convert::AsRef<std::path::Path>,
    a1: &'_ gantline::ReadOptions,
) -> std::result::Result<gantline::Loaded, gantline::Error> {
    gantline::read_model(a0, a1)
}
fn pin_348(
    a0: impl std::io::Read,
    a1: &'_ str,
    a2: &'_ gantline::ReadOptions,
) -> std::result::Result<gantline::Loaded, gantline::Error> {
    gantline::read_model_from(a0, a1, a2)
}
fn pin_349(
    a0: impl std::convert::AsRef<std::path::Path>,
    a1: &'_ gantline::Model,
) -> std::result::Result<gantline::Outcome, gantline::Error> {
    gantline::read_result(a0, a1)
}
fn pin_350(
    a0: impl std::io::Read,
    a1: &'_ str,
    a2: &'_ gantline::Model,
) -> std::result::Result<gantline::Outcome, gantline::Error> {
    gantline::read_result_from(a0, a1, a2)
}
fn pin_351(
    a0: &'_ gantline::Model,
    a1: &'_ gantline::Schedule,
    a2: gantline::Time,
    a3: &'_ gantline::Options,
) -> std::result::Result<gantline::Outcome, gantline::Error> {
    gantline::replan(a0, a1, a2, a3)
}
fn pin_352(
    a0: &'_ gantline::Model,
    a1: &'_ gantline::Schedule,
    a2: gantline::Time,
    a3: &'_ gantline::Options,
    a4: impl std::ops::FnMut(&'_ gantline::Outcome) + std::marker::Send,
) -> std::result::Result<gantline::Outcome, gantline::Error> {
    gantline::replan_with(a0, a1, a2, a3, a4)
}
fn pin_353(a0: &'_ gantline::Model, a1: &'_ gantline::Outcome) -> std::string::String {
    gantline::result_to_json(a0, a1)
}
fn pin_354(
    a0: &'_ gantline::Model,
    a1: &'_ gantline::Outcome,
    a2: &'_ gantline::Scenario,
) -> std::result::Result<gantline::Simulation, gantline::Error> {
    gantline::simulate(a0, a1, a2)
}
fn pin_355(
    a0: &'_ gantline::Model,
    a1: &'_ gantline::Options,
) -> std::result::Result<gantline::Outcome, gantline::Error> {
    gantline::solve(a0, a1)
}
fn pin_356(
    a0: &'_ gantline::Model,
    a1: &'_ gantline::Options,
    a2: impl std::ops::FnMut(&'_ gantline::Outcome) + std::marker::Send,
) -> std::result::Result<gantline::Outcome, gantline::Error> {
    gantline::solve_with(a0, a1, a2)
}
fn pin_357(
    a0: impl std::convert::AsRef<std::path::Path>,
    a1: &'_ gantline::Model,
) -> std::result::Result<(), gantline::Error> {
    gantline::write_model(a0, a1)
}
fn pin_358(
    a0: impl std::convert::AsRef<std::path::Path>,
    a1: &'_ gantline::Model,
    a2: &'_ gantline::Outcome,
) -> std::result::Result<(), gantline::Error> {
    gantline::write_result(a0, a1, a2)
}
