//! The local searches on seeded random models.

mod alone;
mod guided;
