//! Clause learning over integer bounds, for Gantline.
