//! How far a member must give, in words.

use gantline_model::{Give, Member, Model, Rule};

use super::give::has_number;
use crate::phrases::{Phrases, changeover};

/// How far a member must give, if that is known.
pub fn sentence(model: &Model, member: &Member) -> Option<String> {
    let eased = |give| easing(Phrases(model), member.rule, give);
    let (subject, for_clash) = eased(member.to_end_clash)?;
    Some(match eased(member.to_get_schedule) {
        Some((_, for_all)) if for_all == for_clash => format!("There is a schedule if {subject} is {for_all}."),
        Some((_, for_all)) => {
            format!("This clash ends if {subject} is {for_clash}, and there is a schedule if it is {for_all}.")
        }
        None if member.to_get_schedule == Give::NotEnough => {
            format!("This clash ends if {subject} is {for_clash}, but another remains.")
        }
        None => format!("This clash ends if {subject} is {for_clash}."),
    })
}

/// What gives, and how.
fn easing(say: Phrases, rule: Rule, give: Give) -> Option<(String, String)> {
    let by = match give {
        Give::By(amount) => Some(amount),
        Give::Wholly => None,
        _ => return None,
    };
    let time = |direction: &str| by.map(|by| format!("{} {direction}", say.span(by)));
    let number = |direction: &str| by.map(|by| format!("{by} {direction}"));
    let of_task = |what: &str, task| format!("the {what} of {}", say.task(task));
    let of_resource = |what: &str, resource| format!("the {what} of {}", say.resource(resource));
    let of_link = |what: &str, link: usize| {
        format!("the {what} from {} to {}", say.task(say.0.links[link].from), say.task(say.0.links[link].to))
    };
    let (subject, change) = match rule {
        Rule::Release(task) => (of_task("release", task), time("earlier")),
        Rule::MinLag(link) => (of_link("least lag", link), time("less")),
        Rule::MaxLag(link) => (of_link("greatest lag", link), time("more")),
        Rule::Deadline(task) => (of_task("deadline", task), time("later")),
        Rule::Horizon => ("the horizon".to_owned(), time("later")),
        Rule::OneOf(index) => (format!("the choice of {}", say.choices(index)), None),
        Rule::Capacity(resource) => (of_resource("capacity", resource), number("higher")),
        Rule::Supply(resource) => (of_resource("initial stock", resource), number("higher")),
        Rule::States(resource) => (of_resource("common state", resource), None),
        Rule::Setups(resource) => (of_resource("list of setups", resource), None),
        Rule::ResourceBreaks(resource) => (of_resource("time off", resource), None),
        Rule::TaskBreaks(task) => (of_task("time off", task), None),
        Rule::MinPiece(task) => (of_task("least piece", task), time("shorter")),
        Rule::MaxPiece(task) => (of_task("greatest piece", task), time("longer")),
        Rule::MinPause(task) => (of_task("least pause", task), time("shorter")),
        Rule::MaxPause(task) => (of_task("greatest pause", task), time("longer")),
        Rule::MinPauses(task) => (of_task("least number of pauses", task), number("lower")),
        Rule::MaxPauses(task) => (of_task("greatest number of pauses", task), number("higher")),
        Rule::Required(task) => (of_task("required time", task), None),
        Rule::EarliestEnd(task) => (of_task("earliest end", task), time("earlier")),
        Rule::LatestStart(task) => (of_task("latest start", task), time("later")),
        Rule::Span(task) => (format!("the tie of {} to its members", say.task(task)), None),
        Rule::Need(task, mode, index) => {
            let need = say.need(&say.0[task].modes[mode].needs[index]);
            (format!("the need of {} for {need}{}", say.task(task), say.in_mode(task, mode)), number("lower"))
        }
        Rule::ConditionalLink(index) => {
            let link = say.0.conditional_links[index].link;
            (format!("the conditional link from {} to {}", say.task(link.from), say.task(link.to)), time("looser"))
        }
        Rule::Constraint(index) => (say.rule_title(index), number("looser")),
        Rule::Batch(resource) => (format!("the rule that {} works in batches", say.resource(resource)), None),
        Rule::Forbidden(resource, index) => {
            let setup = &say.0[resource].as_renewable()?.setups[index];
            (format!("the ban on {} {}", say.resource(resource), changeover(setup, ["starting", "changing"])), None)
        }
        Rule::Delivery(resource, index) => match say.delivery(resource, index)? {
            it if it.amount < 0 => {
                (format!("the demand for {} at {}", say.resource(resource), say.start(it.time)), time("later"))
            }
            it => (format!("the delivery of {} at {}", say.resource(resource), say.start(it.time)), time("earlier")),
        },
        _ => return None,
    };
    let wholly = if has_number(say.0, rule) { "eased far enough (how far was not settled)" } else { "lifted" };
    Some((subject, change.unwrap_or_else(|| wholly.to_owned())))
}
