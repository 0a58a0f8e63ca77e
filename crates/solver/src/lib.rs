//! Gantline's propagators, searches and heuristics.
