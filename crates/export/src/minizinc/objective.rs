//! The objective, the search and the output.

use gantline_model::Term;
use gantline_model::exhaustive::TermCase;

use super::{Writer, list, sum};
use crate::ranks::{Rank, latest_due};
use crate::text::joined;

const OUTPUT: &str = r#"
output ["objective \(rank)\n"] ++ [
  if fix(mode[t]) < 0 then "absent" else "start \(start[t]) end \(finish[t]) mode \(mode[t])" endif
    ++ " task " ++ name[t] ++ "\n"
  | t in Task
]"#;

const ASSIGNMENTS: &str =
    r#" ++ ["assigned " ++ assignment[a] ++ "\n" | a in index_set(assignment) where fix(assigned[a])]"#;

impl Writer<'_> {
    pub(super) fn add_objective(&mut self, ranks: &[Rank]) {
        put!(self.text, "\n% objective\narray[1..{}] of var int: rank;", ranks.len());
        for ((number, terms), Rank { least, most, .. }) in (1..).zip(&self.model.objective.ranks).zip(ranks) {
            let counted = terms.terms.iter().filter(|&&(_, weight)| weight > 0);
            let value = sum(counted.map(|&(term, weight)| format!("{weight} * {}", self.measure(term))));
            put!(self.text, "constraint rank[{number}] in {least}..{most} /\\ rank[{number}] = {value};");
        }
        let weighted = (1..).zip(ranks).map(|(number, rank)| format!("{} * rank[{number}]", rank.multiplier));
        put!(self.text, "var int: objective = {};", sum(weighted));

        let has_needs = !self.assignments.is_empty();
        let last = (!self.last_choices.is_empty()).then(|| list(&self.last_choices));
        let stages = [
            Some("int_search(mode, dom_w_deg, indomain_min)".to_owned()),
            has_needs.then(|| "bool_search(assigned, dom_w_deg, indomain_max)".to_owned()),
            Some("int_search(start ++ finish, dom_w_deg, indomain_split)".to_owned()),
            last.map(|variables| format!("int_search({variables}, input_order, indomain_split)")),
        ];
        let stages = joined(stages.into_iter().flatten(), ",\n  ");
        put!(self.text, "\nsolve :: seq_search([\n  {stages}\n]) minimize objective;");
        put!(self.text, "{OUTPUT}{};", if has_needs { ASSIGNMENTS } else { "" });
    }

    fn measure(&self, term: Term) -> String {
        let model = self.model;
        let tasks = || (1_usize..).zip(&model.tasks);
        let dated = || tasks().filter_map(|(number, task)| Some((number, task, task.due?)));
        // It is 0 for an absent task.
        let lateness = |number: usize, due: i64| match self.may_be_absent[number - 1] {
            true => format!("(finish[{number}] - {due} * (mode[{number}] >= 0))"),
            false => format!("(finish[{number}] - {due})"),
        };
        let weighted = |of: fn(String) -> String| {
            sum(dated().map(|(number, task, due)| format!("{} * {}", task.weight, of(lateness(number, due)))))
        };
        match term.case() {
            TermCase::Completion => sum(tasks().map(|(number, task)| format!("{} * finish[{number}]", task.weight))),
            TermCase::Tardiness => weighted(|lateness| format!("max(0, {lateness})")),
            TermCase::Earliness => sum(tasks().filter_map(|(number, task)| {
                let (from, weight) = task.earliness()?;
                Some(format!("{weight} * max(0, -{})", lateness(number, from)))
            })),
            TermCase::LateTasks => weighted(|lateness| format!("({lateness} > 0)")),
            TermCase::MaxLateness if dated().next().is_none() => "0".to_owned(),
            TermCase::MaxLateness => {
                let floor = -latest_due(model);
                let each = dated().map(|(number, _, due)| match self.may_be_absent[number - 1] {
                    true => format!("if mode[{number}] >= 0 then finish[{number}] - {due} else {floor} endif"),
                    false => lateness(number, due),
                });
                let present = dated().map(|(number, ..)| format!("mode[{number}] >= 0"));
                format!("max({}) * exists({})", list(each), list(present))
            }
            TermCase::Cost => {
                let of_tasks = tasks().map(|(number, task)| {
                    let costs = [task.skip_cost].into_iter().chain(task.modes.iter().map(|mode| mode.cost));
                    format!("{}[mode[{number}] + 2]", list(costs))
                });
                sum(of_tasks.chain(self.charges.cost.iter().cloned()))
            }
            TermCase::SetupTime => sum(self.charges.setup_time.iter().cloned()),
            TermCase::Peak => sum(self.charges.peak.iter().cloned()),
            TermCase::Measure(at) => self.total(&model.measures[at].summands),
            TermCase::End(task) => format!("finish[{}]", task.index() + 1),
            TermCase::Makespan => "max([0] ++ finish)".to_owned(),
        }
    }
}
