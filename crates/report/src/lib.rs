//! Gantline's reports for people.
