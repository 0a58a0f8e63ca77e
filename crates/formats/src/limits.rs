//! The largest input that the readers accept. A declared size is checked before anything is built from it.

/// Bytes in a file.
pub const MAX_FILE_BYTES: usize = 256 << 20;

/// Tasks in a model.
pub const MAX_TASKS: usize = 1_000_000;

/// Modes in a model, over all its tasks.
pub const MAX_MODES: usize = 5_000_000;

/// Criticality levels of one duration.
pub const MAX_LEVELS: usize = 1000;

/// Levels of summary tasks.
pub const MAX_OUTLINE_DEPTH: usize = 100;

/// Resources in a model.
pub const MAX_RESOURCES: usize = 100_000;

/// Links in a model.
pub const MAX_LINKS: usize = 10_000_000;

/// Lists and objects inside one another in a JSON file.
pub const MAX_JSON_DEPTH: usize = 32;

/// Keys and values in a JSON file.
pub const MAX_JSON_ITEMS: usize = 60_000_000;

/// Cells that are not empty in a sheet or a workbook.
pub const MAX_CELLS: usize = 20_000_000;
