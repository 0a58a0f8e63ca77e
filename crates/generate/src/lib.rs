//! Seeded random models. The same options and seed give the same model on every platform.

mod criticality;
mod factory;
mod hidden;
mod job_shop;
mod lags;
mod limits;
mod network;
mod overbooked;
mod program;
mod project;
mod random;

pub use criticality::{MixedCriticality, Stretch};
pub use factory::Factory;
pub use job_shop::JobShop;
pub use lags::Lags;
pub use limits::InvalidOption;
pub use overbooked::Overbooked;
pub use program::{Platform, Program};
pub use project::Project;
