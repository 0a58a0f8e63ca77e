//! The objective, the search and the output.

use gantline_model::exhaustive::TermCase;
use gantline_model::{Model, Task, Term};

use super::{list, sum};
use crate::ranks::Rank;

const SEARCH_AND_OUTPUT: &str = r#"
solve :: seq_search([
  int_search(mode, dom_w_deg, indomain_min),
  int_search(start ++ finish, dom_w_deg, indomain_split)
]) minimize objective;

output ["objective \(rank)\n"] ++ [
  if fix(mode[t]) < 0 then "absent" else "start \(start[t]) end \(finish[t]) mode \(mode[t])" endif
    ++ " task " ++ name[t] ++ "\n"
  | t in Task
];
"#;

pub fn write(text: &mut String, model: &Model, ranks: &[Rank]) {
    put!(text, "\n% objective\narray[1..{}] of var int: rank;", ranks.len());
    for ((number, terms), Rank { least, most, .. }) in (1..).zip(&model.objective.ranks).zip(ranks) {
        let counted = terms.terms.iter().filter(|&&(_, weight)| weight > 0);
        let value = sum(counted.map(|&(term, weight)| format!("{weight} * {}", measure(model, term))));
        put!(text, "constraint rank[{number}] in {least}..{most} /\\ rank[{number}] = {value};");
    }
    let weighted = (1..).zip(ranks).map(|(number, rank)| format!("{} * rank[{number}]", rank.multiplier));
    put!(text, "var int: objective = {};", sum(weighted));
    text.push_str(SEARCH_AND_OUTPUT);
}

fn measure(model: &Model, term: Term) -> String {
    let tasks = || (1_usize..).zip(&model.tasks);
    let dated = || tasks().filter_map(|(number, task)| Some((number, task, task.due?)));
    let weighted = |of: fn(usize, i64) -> String| {
        sum(dated().map(|(number, task, due)| format!("{} * {}", task.weight, of(number, due))))
    };
    let by_presence = |number: usize, task: &Task, present: String, absent: i64| match task.optional {
        true => format!("if mode[{number}] >= 0 then {present} else {absent} endif"),
        false => present,
    };
    match term.case() {
        TermCase::Completion => sum(tasks().map(|(number, task)| format!("{} * finish[{number}]", task.weight))),
        TermCase::Tardiness => weighted(|task, due| format!("max(0, finish[{task}] - {due})")),
        TermCase::Earliness => weighted(|task, due| format!("max(0, {due} * (mode[{task}] >= 0) - finish[{task}])")),
        TermCase::LateTasks => weighted(|task, due| format!("(finish[{task}] > {due})")),
        TermCase::MaxLateness if dated().next().is_none() => "0".to_owned(),
        TermCase::MaxLateness => {
            let floor = -crate::ranks::latest_due(model);
            let each = dated().map(|(it, task, due)| by_presence(it, task, format!("finish[{it}] - {due}"), floor));
            let present = dated().map(|(number, ..)| format!("mode[{number}] >= 0"));
            format!("max({}) * exists({})", list(each), list(present))
        }
        TermCase::Cost => sum(tasks().map(|(number, task)| {
            let costs = [task.skip_cost].into_iter().chain(task.modes.iter().map(|mode| mode.cost));
            format!("{}[mode[{number}] + 2]", list(costs))
        })),
        TermCase::SetupTime | TermCase::Peak | TermCase::Measure(_) => "0".to_owned(),
        TermCase::End(task) => format!("finish[{}]", task.index() + 1),
        TermCase::Makespan => "max([0] ++ finish)".to_owned(),
    }
}
