//! What the generators promise of their models.

mod criticality;
mod factory;
mod job_shop;
mod overbooked;
mod program;
mod project;
mod refusals;
mod seeds;

/// The default options, with a change.
fn options<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut options = T::default();
    change(&mut options);
    options
}
