use gantline_formats::parse_objective;
use gantline_model::{Model, Objective, Sum, Task, TaskId, Term};

fn parse(text: &str) -> Result<Objective, String> {
    let mut model = Model::new();
    model.tasks = ["roof", "roof, east", "2*2+é"].map(|name| Task::new(name, 1)).into();
    parse_objective(text, &model)
}

fn end(task: usize) -> Term {
    Term::End(TaskId::new(task))
}

#[test]
fn reads_terms_sums_and_ranks() {
    let sum = || Sum::new([(Term::Makespan, 1), (Term::Tardiness, 10)]);
    assert_eq!(parse("late_tasks"), Ok(Term::LateTasks.into()));
    assert_eq!(parse("makespan+10*tardiness"), Ok(sum().into()));
    assert_eq!(parse(" cost , 10 * tardiness + makespan "), Ok(Objective::ranked([Term::Cost.into(), sum()])));
}

#[test]
fn a_tasks_name_may_hold_any_character() {
    assert_eq!(parse("end:roof, east,end:roof"), Ok(Objective::ranked([end(1).into(), end(0).into()])));
    assert_eq!(parse("end:2*2+é+3*end:roof"), Ok(Sum::new([(end(0), 3), (end(2), 1)]).into()));
}

#[test]
fn slips_are_named() {
    for (text, cause) in [
        ("", "a term is missing"),
        ("cost,", "a term is missing"),
        ("cost+cost", "appears twice"),
        ("makspan", r#"did you mean "makespan"?"#),
        ("speed", "max_lateness, cost, setup_time, peak, end:NAME"),
        ("end:rof,cost", r#"did you mean "roof"?"#),
        ("-1*cost", r#"not "-1""#),
        ("0.5*cost", r#"not "0.5""#),
        ("cost*2", "the weight before *"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
