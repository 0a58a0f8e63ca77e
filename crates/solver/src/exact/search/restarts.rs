//! Restart policies: geometric, by the sequence of [Luby et al. 1993], or by the glue (LBD) of recent nogoods
//! [Audemard and Simon 2012].

#[derive(Clone)]
pub enum Restarts {
    Never,
    /// After this many nodes, and twice as many each time.
    Geometric {
        nodes: u64,
        limit: u64,
    },
    /// After `unit` conflicts times the next term of Luby's sequence.
    Luby {
        conflicts: u64,
        unit: u64,
        round: u64,
        term: u64,
    },
    /// When recent nogoods span more levels than is usual.
    Glue {
        conflicts: u64,
        recent: f32,
        usual: f32,
        total: f32,
    },
}

impl Restarts {
    pub fn geometric(limit: u64) -> Self {
        Self::Geometric { nodes: 0, limit }
    }

    pub fn by_glue() -> Self {
        Self::Glue { conflicts: 0, recent: 0.0, usual: 0.0, total: 0.0 }
    }

    pub fn luby(unit: u64) -> Self {
        Self::Luby { conflicts: 0, unit, round: 1, term: 1 }
    }

    pub fn count_conflict(&mut self, glue: u32) {
        match self {
            Self::Luby { conflicts, .. } => *conflicts += 1,
            Self::Glue { conflicts, recent, usual, total } => {
                *conflicts += 1;
                *total += 1.0;
                *recent += (glue as f32 - *recent) / total.min(32.0);
                *usual += (glue as f32 - *usual) / total.min(8192.0);
            }
            _ => {}
        }
    }

    /// Called once at each node.
    pub fn is_due(&mut self) -> bool {
        match self {
            Self::Never => false,
            Self::Geometric { nodes, limit } => {
                *nodes += 1;
                let due = nodes >= limit;
                if due {
                    (*nodes, *limit) = (0, 2 * *limit);
                }
                due
            }
            Self::Luby { conflicts, unit, round, term } => {
                let due = *conflicts >= *unit * *term;
                if due {
                    *conflicts = 0;
                    (*round, *term) =
                        if *round & round.wrapping_neg() == *term { (*round + 1, 1) } else { (*round, 2 * *term) };
                }
                due
            }
            Self::Glue { conflicts, recent, usual, .. } => {
                let due = *conflicts >= 20 && *recent > 1.1 * *usual || *conflicts > 5000;
                if due {
                    *conflicts = 0;
                }
                due
            }
        }
    }
}
