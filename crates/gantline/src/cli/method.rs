//! The flags that choose an algorithm.

use crate::{IrsVariant, Method};

use super::exit::Failure;
use super::input::one_of;

const DEFAULT_BUDGET_RATIO: u32 = 20;

/// By the names that the command and the Python package share.
pub const METHODS: [(&str, Method); 7] = [
    ("auto", Method::Auto),
    ("irs", Method::Irs { variant: IrsVariant::Bulldozing, budget_ratio: DEFAULT_BUDGET_RATIO }),
    ("pcp", Method::Pcp),
    ("sat", Method::Sat),
    ("disjunctive", Method::Disjunctive),
    ("conflict", Method::Conflict),
    ("ranking", Method::Ranking),
];

/// By their numbers.
pub const IRS_VARIANTS: [(&str, IrsVariant); 3] =
    [("1", IrsVariant::Bulldozing), ("2", IrsVariant::Unscheduling), ("3", IrsVariant::AllPairs)];

#[derive(clap::Args)]
pub struct MethodArgs {
    /// The algorithm; "auto" runs provers and heuristics side by side
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(METHODS))]
    method: Method,

    /// For --method irs: 1 bulldozes (the default), 2 unschedules, 3 unschedules over all distances
    #[arg(long, value_name = "N", value_parser = one_of(IRS_VARIANTS))]
    irs_variant: Option<IrsVariant>,

    /// For --method irs: the placements that one attempt may make for each task [default: 20]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    budget_ratio: Option<u32>,
}

impl MethodArgs {
    pub fn method(&self) -> Result<Method, Failure> {
        match self.method {
            Method::Irs { variant, budget_ratio } => Ok(Method::Irs {
                variant: self.irs_variant.unwrap_or(variant),
                budget_ratio: self.budget_ratio.unwrap_or(budget_ratio),
            }),
            _ if self.irs_variant.is_some() || self.budget_ratio.is_some() => {
                Err(Failure::bad_input("--irs-variant and --budget-ratio need --method irs"))
            }
            method => Ok(method),
        }
    }
}
