//! Primavera P6's XER files.

#[allow(dead_code)]
pub(crate) mod tables;
