//! Schedules to draw, each of which the checker accepts.

use gantline_model::{
    Calendar, Clock, DateTime, Duration, Interval, Link, Model, Outcome, Placement, Resource, Schedule, Split, Status,
    Task, TaskId, Time, Why, check_schedule, score,
};
use gantline_report::Page;

pub const HOSTILE: &str = "</script><b>=1+1";

pub struct Sample {
    pub model: Model,
    pub outcome: Outcome,
}

impl Sample {
    /// Each task works in the given pieces; one without any is left out.
    pub fn new(model: Model, pieces: &[&[(Time, Time)]]) -> Self {
        let placements = pieces.iter().map(|pieces| {
            let mut at = Placement::new(pieces.first()?.0, pieces.last()?.1);
            if pieces.len() > 1 {
                at.pieces = pieces.iter().map(|&(start, end)| Interval::new(start, end)).collect();
            }
            Some(at)
        });
        Self::of(model, placements.collect())
    }

    pub fn of(model: Model, placements: Vec<Option<Placement>>) -> Self {
        let mut schedule = Schedule::new(placements);
        schedule.order = model.is_uncertain().then(Vec::new);
        assert_eq!(check_schedule(&model, &schedule), []);
        let mut outcome = Outcome::new(Status::Optimal);
        outcome.objective = Some(score(&model, &schedule));
        (outcome.bound, outcome.schedule) = (outcome.objective.clone(), Some(schedule));
        Self { model, outcome }
    }

    pub fn page(&self) -> Page<'_> {
        let Self { model, outcome } = self;
        Page { title: "site", ..Page::new(model, outcome) }
    }

    /// In working days from Monday, 1 March 2027.
    pub fn with_dates(mut self) -> Self {
        let start = DateTime::parse_start("2027-03-01").unwrap();
        self.model.clock = Some(Clock::new(Calendar::standard(), Some(start), 480, 480).unwrap());
        self
    }
}

/// `name` is that of the second task and of the resource.
pub fn site(name: &str) -> Sample {
    let mut model = Model::new();
    let crew = model.add_resource(Resource::renewable(name, 4));
    let dig = model.add_task(Task::new("dig", 5).uses(crew, 3));
    let second = model.add_task(Task::new(name, 5).uses(crew, 2).deadline(10));
    model.add_task(Task::new("fence", 2).uses(crew, 1));
    model.add_task(Task::new("survey", 1).optional());
    model.add_link(Link::new(dig, second).max(3));
    Sample::new(model, &[&[(0, 5)], &[(5, 10)], &[(1, 3)], &[]])
}

pub fn pauses_and_setups() -> Sample {
    let mut model = Model::new();
    let booth = model.add_resource(Resource::machine("booth").setup("red", "white", 2).breaks([(1, 2)]));
    let server = model.add_resource(Resource::machine("server"));
    model.add_task(Task::new("door", 2).uses(booth, 1).family("red").split(Split::OverBreaks));
    model.add_task(Task::new("frame", 2).uses(booth, 1).family("white"));
    model.add_task(Task::new("backup", 4).uses(server, 1).split(Split::freely()));
    model.add_task(Task::new("report", 2).uses(server, 1));
    model.add_task(Task::new("done", 0));
    Sample::new(model, &[&[(0, 1), (2, 3)], &[(6, 8)], &[(0, 2), (4, 6)], &[(2, 4)], &[(8, 8)]])
}

pub fn levels() -> Sample {
    let mut model = Model::new();
    let bus = model.add_resource(Resource::machine("bus"));
    model.add_task(Task::new("brake", Duration::Levels(vec![2, 4, 6])).uses(bus, 1));
    model.add_task(Task::new("climate", 2).uses(bus, 1));
    Sample::new(model, &[&[(0, 6)], &[(2, 4)]])
}

/// `t0`, `t1` and so on, each linked to the next, on three machines in turn.
pub fn chain(count: usize) -> Sample {
    let mut model = Model::new();
    let machines = ["lathe", "mill", "drill"].map(|name| model.add_resource(Resource::machine(name)));
    for index in 0..count {
        model.add_task(Task::new(format!("t{index}"), 2).uses(machines[index % 3], 1));
    }
    model.links.extend((1..count).map(|index| Link::new(TaskId::new(index - 1), TaskId::new(index))));
    let pieces: Vec<_> = (0..count as Time).map(|index| [(2 * index, 2 * index + 2)]).collect();
    Sample::new(model, &pieces.iter().map(|it| &it[..]).collect::<Vec<_>>())
}

pub fn infeasible(reason: &str) -> Sample {
    let (mut outcome, mut why) = (Outcome::new(Status::Infeasible), Why::default());
    why.sentences.push(reason.to_owned());
    outcome.why = Some(why);
    Sample { model: site("pour").model, outcome }
}
