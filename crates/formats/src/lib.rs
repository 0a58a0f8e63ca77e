//! Gantline's file readers and writers.
