//! Each search by itself, on seeded random models: its schedules pass the checker, and get better.

use std::sync::Mutex;

use fastrand::Rng;
use gantline_model::{
    Constraint, Interval, Link, LinkType, Mode, Model, Need, Resource, Schedule, Split, Sum, Task, TaskId, Term,
    check_schedule,
};

use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::local::breakout::levelling;
use crate::local::{first_schedule, insertion, jobs, just_in_time, lists, selection, sequences, shop as tabu};
use crate::problem::Problem;
use crate::problem::families::Families;
use crate::problem::goal::{Goal, Measure};
use crate::worker::{Context, Incumbent, Worker};

const SEEDS: u64 = 3;
const TURNS: usize = 4;

type Build = for<'a> fn(&'a Context<'a>, &'a Families, Rng) -> Option<Box<dyn Worker + 'a>>;

/// Runs a search on models of one kind. `first` gives a valid schedule for it to beat, or none.
fn improves(build: Build, generate: impl Fn(&mut Rng) -> Model, first: fn(&Context)) {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let model = generate(&mut rng);
        model.validate().unwrap();
        let goal = Goal { measure: Measure::Sum(model.objective.ranks[0].clone()), caps: Vec::new() };
        let problem = Problem::new(&model, goal).unwrap();
        let options = Options::new();
        let limits = Limits::new(&options);
        let objectives = Mutex::new(Vec::new());
        let listener = |schedule: Option<&Schedule>, _| {
            let schedule = schedule.expect("no bound is raised");
            assert_eq!(check_schedule(&model, schedule), [], "seed {seed}");
            objectives.lock().unwrap().push(problem.goal.value(&model, schedule));
        };
        let incumbent = Incumbent::new(&problem, &limits, &listener, None);
        let context = Context::new(&problem, &options, &incumbent).expect("the windows are open");
        let families = Families::new(&model);
        first(&context);
        let mut worker = build(&context, &families, rng).expect("it takes the model");
        (0..TURNS).for_each(|_| _ = worker.take_turn());
        let objectives = objectives.lock().unwrap();
        assert!(objectives.len() > 1 && objectives.last() < objectives.first(), "seed {seed}: {objectives:?}");
    }
}

/// One task after another, each of the least length, with time between jobs for any setup.
fn in_series(context: &Context) {
    let model = context.problem.model;
    let mut starts = Vec::new();
    let mut time = 0;
    for (index, task) in model.tasks.iter().enumerate() {
        time += model.links.iter().find(|link| link.to.index() == index).map_or(10, |link| link.min);
        starts.push(time);
        time += task.modes[0].duration.least();
    }
    let mut schedule = context.problem.project.schedule(&starts);
    for (task, at) in model.tasks.iter().zip(schedule.tasks.iter_mut().flatten()) {
        at.pieces.extend(task.blocking.then_some(Interval::new(at.start, at.end)));
    }
    context.incumbent.offer(schedule);
}

#[derive(Clone, Copy, Default)]
struct Shop {
    is_flow: bool,
    has_one_order: bool,
    has_setups: bool,
    has_releases: bool,
    is_hybrid: bool,
    never_waits: bool,
    blocks: bool,
}

fn shop(rng: &mut Rng, kind: Shop) -> Model {
    let mut model = Model::new();
    let mut machines = Vec::new();
    for index in 0..4 {
        let mut machine = Resource::renewable(format!("m{index}"), if kind.is_hybrid { rng.i64(2..=3) } else { 1 });
        for pair in (0..9).filter(|_| kind.has_setups) {
            machine = machine.setup(format!("f{}", pair / 3), format!("f{}", pair % 3), rng.i64(0..8));
        }
        machines.push(model.add_resource(machine));
    }
    let mut stages = vec![Vec::new(); machines.len()];
    for job in 0..9 {
        if !kind.is_flow {
            rng.shuffle(&mut machines);
        }
        for (stage, &machine) in machines.iter().enumerate() {
            let mut task = Task::new(format!("{job}.{stage}"), rng.i64(1..20)).uses(machine, 1);
            task.family = kind.has_setups.then(|| format!("f{}", job % 3));
            task.release = if kind.has_releases && stage == 0 { rng.i64(0..10) } else { 0 };
            task.blocking = kind.blocks && rng.u8(..5) > 0;
            let id = model.add_task(task.due(rng.i64(0..30) + 25 * stage as i64).weight(rng.i64(1..5)));
            if stage > 0 {
                let before = TaskId::new(id.index() - 1);
                let lag = if model[before].blocking { 0 } else { rng.i64(0..3) };
                let link = Link::new(before, id).min(lag);
                model.add_link(if kind.never_waits || model[before].blocking { link.max(lag) } else { link });
            }
            stages[stage].push(id);
        }
    }
    model.rules.extend(kind.has_one_order.then(|| Constraint::same_order(stages)));
    model
}

fn with_objective(mut model: Model, terms: &[Term]) -> Model {
    model.objective = Sum::new(terms.iter().map(|&term| (term, 1))).into();
    model
}

fn project(rng: &mut Rng) -> Model {
    let mut model = Model::new();
    let crews = ["a", "b"].map(|name| model.add_resource(Resource::renewable(name, 20).peak_weight(rng.i64(1..4))));
    for index in 0..24 {
        let task = Task::new(format!("t{index}"), rng.i64(0..8)).due(rng.i64(0..40)).early_weight(rng.i64(0..4));
        let task = model.add_task(crews.iter().fold(task, |task, &crew| task.uses(crew, rng.i64(1..9))));
        if index > 0 && rng.bool() {
            model.add_link(Link::new(TaskId::new(rng.usize(..index)), task));
        }
    }
    model
}

#[test]
fn whole_jobs_move_in_every_kind_of_shop() {
    let flow = Shop { is_flow: true, ..Shop::default() };
    let kinds = [
        flow,
        Shop { has_one_order: true, has_setups: true, has_releases: true, ..flow },
        Shop { is_hybrid: true, ..flow },
        Shop { never_waits: true, has_setups: true, ..flow },
        Shop { never_waits: true, has_releases: true, ..flow },
        Shop { never_waits: true, has_releases: true, ..Shop::default() },
        Shop { blocks: true, has_releases: true, ..Shop::default() },
    ];
    kinds.into_iter().for_each(|kind| improves(|a, b, c| jobs::worker(a, b, c), |rng| shop(rng, kind), in_series));
    for kind in [kinds[1], kinds[2]] {
        let generate = |rng: &mut Rng| with_objective(shop(rng, kind), &[Term::Tardiness, Term::Completion]);
        improves(|a, b, c| jobs::worker(a, b, c), generate, in_series);
    }
}

#[test]
fn ejections_fill_overbooked_machines() {
    let generate = |rng: &mut Rng| {
        let mut model = Model::new();
        let plain = model.add_resource(Resource::machine("plain").breaks([(40, 45), (90, 92)]));
        let fussy = model.add_resource(Resource::machine("fussy").setup("f0", "f2", 9).setup("f1", "f0", 2));
        for index in 0..60 {
            let modes = [plain, fussy].map(|it| Mode::new(rng.i64(3..12)).uses(it, 1).cost(rng.i64(0..2)));
            let release = rng.i64(0..120);
            let task = Task::with_modes(format!("t{index}"), modes.to_vec()).family(format!("f{}", index % 3));
            model.add_task(
                task.release(release).deadline(release + rng.i64(12..30)).optional().skip_cost(rng.i64(1..20)),
            );
        }
        with_objective(model, &[Term::Cost])
    };
    let none = |context: &Context| _ = context.incumbent.offer(Schedule::new(vec![None; 60]));
    improves(selection::worker, generate, none);
}

#[test]
fn tasks_wait_for_their_due_dates_on_machines_and_crews() {
    let terms = [Term::Earliness, Term::Tardiness];
    let build: Build = |context, _, rng| just_in_time::worker(context, rng);
    improves(build, |rng| with_objective(shop(rng, Shop::default()), &terms), first_schedule);
    improves(build, |rng| with_objective(project(rng), &terms), first_schedule);
}

#[test]
fn peaks_are_levelled() {
    let generate = |rng: &mut Rng| {
        let mut model = with_objective(project(rng), &[Term::Peak]);
        model.horizon = Some(60);
        model
    };
    improves(|context, _, rng| levelling::worker(context, rng), generate, first_schedule);
}

#[test]
fn insertion_improves_a_shop_with_operators() {
    let generate = |rng: &mut Rng| {
        let mut model = with_objective(shop(rng, Shop { has_setups: true, ..Shop::default() }), &[Term::Tardiness]);
        let operators = ["a", "b", "c"].map(|name| model.add_resource(Resource::machine(name)));
        model.tasks.iter_mut().for_each(|task| task.modes[0].needs.push(Need::any_of(operators)));
        model
    };
    improves(insertion::worker, generate, |_| ());
}

#[test]
fn sequences_hold_early_tasks_back() {
    let terms = [Term::Earliness, Term::Tardiness];
    let generate = |rng: &mut Rng| with_objective(shop(rng, Shop { has_setups: true, ..Shop::default() }), &terms);
    improves(|context, families, rng| sequences::worker(context, families, rng), generate, in_series);
}

#[test]
fn reinsertion_picks_machines_and_workers() {
    let generate = |rng: &mut Rng| {
        let mut model = shop(rng, Shop { has_setups: true, ..Shop::default() });
        let workers = ["a", "b", "c"].map(|name| model.add_resource(Resource::machine(name).breaks([(50, 55)])));
        model.tasks.iter_mut().for_each(|task| task.modes[0].needs.push(Need::any_of(workers)));
        model
    };
    improves(|context, families, rng| sequences::worker(context, families, rng), generate, |_| ());
}

#[test]
fn lists_order_a_portfolio_within_its_budgets() {
    let generate = |rng: &mut Rng| {
        let mut model = Model::new();
        let crew = model.add_resource(Resource::renewable("crew", 10).breaks([(20, 22), (40, 45)]));
        for subproject in 0..4 {
            let budget = model.add_resource(Resource::stock(format!("budget{subproject}"), 16, None));
            for step in 0..8 {
                let mode = |price: i64| {
                    Mode::new(rng.i64(1..4) * (4 - price)).uses(crew, rng.i64(1..7)).consumes(budget, price)
                };
                let mut task = Task::with_modes(format!("{subproject}.{step}"), [1, 2, 3].map(mode).to_vec());
                task.split = if rng.bool() { Split::OverBreaks } else { Split::Never };
                let task = model.add_task(task.due(rng.i64(0..30)));
                if step > 0 {
                    let before = TaskId::new(task.index() - rng.usize(1..=step));
                    let kind =
                        [LinkType::FinishToStart, LinkType::StartToStart, LinkType::FinishToFinish][rng.usize(..3)];
                    model.add_link(Link::new(before, task).kind(kind).min(rng.i64(-1..3)));
                }
            }
        }
        with_objective(model, &[Term::Tardiness])
    };
    improves(|context, _, rng| lists::worker(context, rng), generate, |_| ());
}

#[test]
fn tabu_search_fits_a_shop_to_its_crew() {
    let generate = |rng: &mut Rng| {
        let mut model = shop(rng, Shop::default());
        let crew = model.add_resource(Resource::renewable("crew", 3));
        model.tasks.iter_mut().for_each(|task| task.modes[0].uses.push((crew, 1)));
        model
    };
    improves(|context, _, rng| tabu::worker(context, Box::leak(Box::default()), rng), generate, in_series);
}
