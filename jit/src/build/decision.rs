//! The record of why a call was inlined, or was not.

use crate::graph::OriginId;
use gracejit_runtime::compiler::CodeRef;
use std::fmt;

pub struct Decision {
    pub site: OriginId,
    /// `None` if it is found only when the code runs.
    pub callee: Option<CodeRef>,
    pub verdict: Verdict,
}

/// Sizes are in instructions that have run.
#[derive(Clone, Copy)]
pub enum Verdict {
    Inlined { size: usize },
    TooLarge { size: usize, limit: Limit },
    Refused(&'static str),
}

#[derive(Clone, Copy)]
pub struct Limit {
    pub size: usize,
    /// The kind of call that it is the limit for.
    case: &'static str,
}

impl Limit {
    pub fn of(size: usize, case: &'static str) -> Self {
        Self { size, case }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Inlined { size } => write!(f, "its size is {size}"),
            Self::TooLarge {
                limit: Limit { size: 0, case },
                ..
            } => write!(f, "it is {case}"),
            Self::TooLarge { size, limit } => {
                write!(
                    f,
                    "its size is {size}, and the limit for {} is {}",
                    limit.case, limit.size
                )
            }
            Self::Refused(reason) => f.write_str(reason),
        }
    }
}
