//! How far a member must give, in words.

use gantline_model::{Give, Member, Model, Rule};

use super::give::has_number;
use super::phrases::Phrases;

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
        _ => return None,
    };
    let wholly = if has_number(rule) { "eased far enough (how far was not settled)" } else { "lifted" };
    Some((subject, change.unwrap_or_else(|| wholly.to_owned())))
}
