use std::fmt;
use std::str::FromStr;

use crate::suggest;

/// A file format that holds a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Gantline's own JSON model.
    Json,
    /// A PSPLIB or MMLIB project, with one mode (`.sm`) or several (`.mm`).
    Psplib,
    /// A project in Patterson's layout (`.rcp`).
    Patterson,
    /// A ProGen/max project with minimum and maximum lags (`.sch`).
    ProgenMax,
    /// A job shop in the OR-Library layout.
    JobShop,
    /// One or more job shops in Taillard's layout.
    Taillard,
    /// A flexible job shop (`.fjs`).
    FlexibleJobShop,
    /// A task sheet as text, with commas, semicolons or tabs between its cells.
    Csv,
    /// A task sheet in an Excel workbook.
    Xlsx,
    /// Microsoft Project XML, alone or in a ProjectLibre file.
    Mspdi,
    /// Primavera P6's exchange file (`.xer`).
    Xer,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Json,
        Self::Psplib,
        Self::Patterson,
        Self::ProgenMax,
        Self::JobShop,
        Self::Taillard,
        Self::FlexibleJobShop,
        Self::Csv,
        Self::Xlsx,
        Self::Mspdi,
        Self::Xer,
    ];

    /// The name by which `--format` knows it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Psplib => "psplib",
            Self::Patterson => "patterson",
            Self::ProgenMax => "progen-max",
            Self::JobShop => "jobshop",
            Self::Taillard => "taillard",
            Self::FlexibleJobShop => "fjsp",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Mspdi => "mspdi",
            Self::Xer => "xer",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let known = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| UnknownFormat(name.to_owned()))
    }
}

/// A name that is no [`Format`]'s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownFormat(String);

impl fmt::Display for UnknownFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
        f.write_str(&suggest::unknown_word("format", &self.0, &names))
    }
}

impl std::error::Error for UnknownFormat {}
