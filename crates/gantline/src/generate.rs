//! Seeded random models, for benchmarks and tests.
//!
//! Take the default options of a family, change some, and call its `generate` with a seed. Within one
//! version of Gantline, the same options and seed give the same model on every platform.
//!
//! ```
//! let mut project = gantline::generate::Project::default();
//! project.tasks = 1000;
//! project.lags.max_lags = 0.3;
//! let model = project.generate(7)?;
//! assert_eq!(model.tasks.len(), 1000);
//! # Ok::<(), gantline::generate::InvalidOption>(())
//! ```

pub use gantline_generate::{
    Factory, InvalidOption, JobShop, Lags, MixedCriticality, Overbooked, Platform, Program, Project, Stretch,
};
