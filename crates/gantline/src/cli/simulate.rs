//! `gantline simulate`

use crate::{Model, Scenario};
use gantline_formats::{parse_task_time, simulation_to_json};
use gantline_report::simulation_report;

use super::exit::{Exit, Failure};
use super::{check, output};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    #[command(flatten)]
    files: check::Args,

    /// This task takes TIME more than its first level, best case or scheduled duration; may be repeated
    #[arg(long, value_name = "NAME=TIME")]
    overrun: Vec<String>,

    /// This task takes TIME; may be repeated
    #[arg(long, value_name = "NAME=TIME")]
    duration: Vec<String>,

    /// The number of runs with random durations [default: 1000, or one without chance if durations are given]
    #[arg(long, value_name = "N")]
    runs: Option<usize>,

    /// The chance that a task overruns [default: 0.1, but uncertain durations are drawn evenly]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    overrun_probability: Option<f64>,

    /// Seeds the random durations
    #[arg(long, value_name = "K", default_value_t = 0)]
    seed: u64,

    /// Print JSON instead of the report
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let (model, outcome) = args.files.load()?;
    let scenario = args.scenario(model)?;
    let violations = crate::check(model, &outcome)?;
    if !violations.is_empty() {
        output::tell(check::verdict(&violations));
        return Ok(Exit::Fault);
    }
    let simulation = crate::simulate(model, &outcome, &scenario)?;
    let write = if args.json { simulation_to_json } else { simulation_report };
    output::print(&write(model, &simulation))?;
    Ok(if simulation.failed_runs == 0 { Exit::Success } else { Exit::Fault })
}

impl Args {
    fn scenario(&self, model: &Model) -> Result<Scenario, Failure> {
        let parse = |flag: &str, text: &str| {
            parse_task_time(text, model).map_err(|cause| Failure::bad_input(format!("{flag}: {cause}")))
        };
        let mut scenario = Scenario::new().seed(self.seed);
        for text in &self.overrun {
            let (task, extra) = parse("--overrun", text)?;
            scenario = scenario.overrun(task, extra);
        }
        for text in &self.duration {
            let (task, length) = parse("--duration", text)?;
            scenario = scenario.duration(task, length);
        }
        if let Some(count) = self.runs {
            scenario = scenario.runs(count);
        }
        if let Some(probability) = self.overrun_probability {
            scenario = scenario.overrun_probability(probability);
        }
        Ok(scenario)
    }
}
