//! `gantline generate`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::generate::{
    Factory, InvalidOption, JobShop, Lags, MixedCriticality, Overbooked, Platform, Program, Project, Stretch,
};
use crate::{Model, Time};

use super::exit::{Exit, Failure};
use super::input::one_of;
use super::output;

const STRETCHES: [(&str, Stretch); 2] = [("shortening", Stretch::Shortening), ("elongating", Stretch::Elongating)];
const PLATFORMS: [(&str, Platform); 2] = [("a", Platform::A), ("b", Platform::B)];

#[derive(clap::Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
pub struct Args {
    #[command(subcommand)]
    family: Family,

    /// The same seed and flags give the same model
    #[arg(long, global = true, value_name = "K", default_value_t = 0, display_order = 100)]
    seed: u64,

    /// Write the JSON model to this file instead of standard output
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Family {
    /// Linked tasks on shared resources, with or without maximum lags
    #[command(allow_negative_numbers = true)]
    Project(ProjectArgs),
    /// Jobs that visit every machine once
    #[command(allow_negative_numbers = true)]
    Jobshop(JobShopArgs),
    /// Tasks with criticality levels, on machines, under minimum and maximum lags
    #[command(allow_negative_numbers = true)]
    Criticality(CriticalityArgs),
    /// A parallel program with uncertain durations, mapped to a multiprocessor
    #[command(allow_negative_numbers = true)]
    Program(ProgramArgs),
    /// Orders with due dates on alternative machines, with setups, shifts and operators
    #[command(allow_negative_numbers = true)]
    Factory(FactoryArgs),
    /// More requests than fit, each with a window, a few stations and a cost if left out
    #[command(allow_negative_numbers = true)]
    Overbooked(OverbookedArgs),
}

#[derive(clap::Args)]
struct ProjectArgs {
    /// How many tasks
    #[arg(long, value_name = "N", default_value_t = Project::default().tasks)]
    tasks: usize,

    /// How many resources
    #[arg(long, value_name = "N", default_value_t = Project::default().resources)]
    resources: usize,

    /// The mean share of the resources that a task uses, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = Project::default().resource_factor)]
    resource_factor: f64,

    /// From 0, where a capacity is the largest single demand, to 1, where it delays no task
    #[arg(long, value_name = "SHARE", default_value_t = Project::default().resource_strength)]
    resource_strength: f64,

    /// Durations are drawn from 1 to this
    #[arg(long, value_name = "TIME", default_value_t = Project::default().max_duration)]
    max_duration: Time,

    /// A task's predecessors are among this many tasks before it
    #[arg(long, value_name = "N", default_value_t = Project::default().width)]
    width: usize,

    /// The share of tasks with a maximum lag, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = Project::default().lags.max_lags)]
    max_lags: f64,

    #[command(flatten)]
    lags: LagArgs,
}

#[derive(clap::Args)]
struct JobShopArgs {
    /// How many jobs
    #[arg(long, value_name = "N", default_value_t = JobShop::default().jobs)]
    jobs: usize,

    /// How many machines
    #[arg(long, value_name = "N", default_value_t = JobShop::default().machines)]
    machines: usize,

    /// Durations are drawn from 1 to this
    #[arg(long, value_name = "TIME", default_value_t = JobShop::default().max_duration)]
    max_duration: Time,
}

#[derive(clap::Args)]
struct CriticalityArgs {
    /// How many tasks
    #[arg(long, value_name = "N", default_value_t = MixedCriticality::default().tasks)]
    tasks: usize,

    /// How many machines
    #[arg(long, value_name = "N", default_value_t = MixedCriticality::default().machines)]
    machines: usize,

    /// Criticalities are drawn from 1 to this
    #[arg(long, value_name = "N", default_value_t = MixedCriticality::default().levels)]
    levels: usize,

    /// Whether a drawn duration is a task's top level or its lowest
    #[arg(long, value_name = "NAME", default_value = "shortening", value_parser = one_of(STRETCHES))]
    stretch: Stretch,

    /// The ratio of one level to the level below is drawn from 1 to this
    #[arg(long, value_name = "RATIO", default_value_t = MixedCriticality::default().max_ratio)]
    max_ratio: f64,

    /// Durations are drawn from 1 to this, before they are stretched
    #[arg(long, value_name = "TIME", default_value_t = MixedCriticality::default().max_duration)]
    max_duration: Time,

    /// A task's predecessors are among this many tasks before it
    #[arg(long, value_name = "N", default_value_t = MixedCriticality::default().width)]
    width: usize,

    /// The share of tasks with a maximum lag, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = MixedCriticality::default().lags.max_lags)]
    max_lags: f64,

    #[command(flatten)]
    lags: LagArgs,
}

#[derive(clap::Args)]
struct ProgramArgs {
    /// About how many tasks, counting the transfers between processors
    #[arg(long, value_name = "N", default_value_t = Program::default().tasks)]
    tasks: usize,

    /// a: 16 processors of one thread; b: 4 processors of four threads
    #[arg(long, value_name = "NAME", default_value = "a", value_parser = one_of(PLATFORMS))]
    platform: Platform,

    /// How many branches a parallel block has: a number or a range
    #[arg(long, value_name = "N[-M]", default_value = "3-5", value_parser = parse_range)]
    branching: RangeInclusive<usize>,
}

#[derive(clap::Args)]
struct FactoryArgs {
    /// How many orders
    #[arg(long, value_name = "N", default_value_t = Factory::default().orders)]
    orders: usize,

    /// How many stages; an order has one operation at each
    #[arg(long, value_name = "N", default_value_t = Factory::default().stages)]
    stages: usize,

    /// How many machines each stage has
    #[arg(long, value_name = "N", default_value_t = Factory::default().machines)]
    machines: usize,

    /// How many product families
    #[arg(long, value_name = "N", default_value_t = Factory::default().families)]
    families: usize,

    /// The size of the crew [default: two for every three machines]
    #[arg(long, value_name = "N")]
    operators: Option<usize>,

    /// The work that is released, over what the machines or the crew can do meanwhile
    #[arg(long, value_name = "RATIO", default_value_t = Factory::default().load)]
    load: f64,

    /// An order is due after 1 to this many times its own work
    #[arg(long, value_name = "RATIO", default_value_t = Factory::default().due_factor)]
    due_factor: f64,

    /// The minutes worked each day; at 1440 there are no breaks
    #[arg(long, value_name = "MINUTES", default_value_t = Factory::default().shift)]
    shift: Time,

    /// No operation takes longer
    #[arg(long, value_name = "MINUTES", default_value_t = Factory::default().max_duration)]
    max_duration: Time,

    /// Setups are drawn from half of this to this
    #[arg(long, value_name = "MINUTES", default_value_t = Factory::default().max_setup)]
    max_setup: Time,

    /// All orders take the stages in the same sequence
    #[arg(long)]
    flow: bool,
}

#[derive(clap::Args)]
struct OverbookedArgs {
    /// How many requests
    #[arg(long, value_name = "N", default_value_t = Overbooked::default().requests)]
    requests: usize,

    /// How many stations
    #[arg(long, value_name = "N", default_value_t = Overbooked::default().stations)]
    stations: usize,

    /// From 1 to this many stations can serve a request
    #[arg(long, value_name = "N", default_value_t = Overbooked::default().alternatives)]
    alternatives: usize,

    /// The time that is requested, over the time that the stations have
    #[arg(long, value_name = "RATIO", default_value_t = Overbooked::default().load)]
    load: f64,

    /// Durations are drawn from a quarter of this to this
    #[arg(long, value_name = "TIME", default_value_t = Overbooked::default().max_duration)]
    max_duration: Time,

    /// A window is longer than its request by 0 to this
    #[arg(long, value_name = "TIME", default_value_t = Overbooked::default().max_slack)]
    max_slack: Time,

    /// The cost of leaving a request out is drawn from 1 to this
    #[arg(long, value_name = "COST", default_value_t = Overbooked::default().max_cost)]
    max_cost: i64,
}

#[derive(clap::Args)]
struct LagArgs {
    /// From 0 for loose maximum lags to 1 for tight ones [default: 0.5]
    #[arg(long, value_name = "SHARE")]
    tightness: Option<f64>,

    /// Draw maximum lags without regard to the resources, so that there may be no schedule
    #[arg(long)]
    allow_infeasible: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    match &args.output {
        Some(path) => {
            // No model is read, so there is no file to protect.
            output::check_destination(path, &[], &[crate::OutputFormat::Json])?;
            crate::write_model(path, &generate(args)?)?;
        }
        None => output::print(&crate::model_to_json(&generate(args)?)?)?,
    }
    Ok(Exit::Success)
}

fn generate(args: &Args) -> Result<Model, Failure> {
    let model = match &args.family {
        Family::Project(flags) => flags.options()?.generate(args.seed),
        Family::Jobshop(flags) => flags.options().generate(args.seed),
        Family::Criticality(flags) => flags.options()?.generate(args.seed),
        Family::Program(flags) => flags.options().generate(args.seed),
        Family::Factory(flags) => flags.options().generate(args.seed),
        Family::Overbooked(flags) => flags.options().generate(args.seed),
    };
    // Each flag is named after its field.
    model.map_err(|InvalidOption { option, reason, .. }| {
        Failure::bad_input(format!("--{} {reason}", option.replace('_', "-")))
    })
}

impl ProjectArgs {
    fn options(&self) -> Result<Project, Failure> {
        let mut options = Project::default();
        options.tasks = self.tasks;
        options.resources = self.resources;
        options.resource_factor = self.resource_factor;
        options.resource_strength = self.resource_strength;
        options.max_duration = self.max_duration;
        options.width = self.width;
        self.lags.apply(self.max_lags, &mut options.lags)?;
        Ok(options)
    }
}

impl JobShopArgs {
    fn options(&self) -> JobShop {
        let mut options = JobShop::default();
        options.jobs = self.jobs;
        options.machines = self.machines;
        options.max_duration = self.max_duration;
        options
    }
}

impl CriticalityArgs {
    fn options(&self) -> Result<MixedCriticality, Failure> {
        let mut options = MixedCriticality::default();
        options.tasks = self.tasks;
        options.machines = self.machines;
        options.levels = self.levels;
        options.stretch = self.stretch;
        options.max_ratio = self.max_ratio;
        options.max_duration = self.max_duration;
        options.width = self.width;
        self.lags.apply(self.max_lags, &mut options.lags)?;
        Ok(options)
    }
}

impl ProgramArgs {
    fn options(&self) -> Program {
        let mut options = Program::default();
        options.tasks = self.tasks;
        options.platform = self.platform;
        options.branching = self.branching.clone();
        options
    }
}

impl FactoryArgs {
    fn options(&self) -> Factory {
        let mut options = Factory::default();
        options.orders = self.orders;
        options.stages = self.stages;
        options.machines = self.machines;
        options.families = self.families;
        options.operators = self.operators;
        options.load = self.load;
        options.due_factor = self.due_factor;
        options.shift = self.shift;
        options.max_duration = self.max_duration;
        options.max_setup = self.max_setup;
        options.flow = self.flow;
        options
    }
}

impl OverbookedArgs {
    fn options(&self) -> Overbooked {
        let mut options = Overbooked::default();
        options.requests = self.requests;
        options.stations = self.stations;
        options.alternatives = self.alternatives;
        options.load = self.load;
        options.max_duration = self.max_duration;
        options.max_slack = self.max_slack;
        options.max_cost = self.max_cost;
        options
    }
}

impl LagArgs {
    fn apply(&self, max_lags: f64, lags: &mut Lags) -> Result<(), Failure> {
        if max_lags == 0.0 && (self.tightness.is_some() || self.allow_infeasible) {
            return Err(Failure::bad_input("--tightness and --allow-infeasible need --max-lags above 0"));
        }
        lags.max_lags = max_lags;
        lags.tightness = self.tightness.unwrap_or(lags.tightness);
        lags.allow_infeasible = self.allow_infeasible;
        Ok(())
    }
}

fn parse_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (fewest, most) = text.split_once('-').unwrap_or((text, text));
    match (fewest.parse(), most.parse()) {
        (Ok(fewest), Ok(most)) => Ok(fewest..=most),
        _ => Err("expected a number such as 4, or a range such as 3-5"),
    }
}
