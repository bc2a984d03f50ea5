//! What a compiler tells the profiler of its code: which activations each stretch of it stands for.

use crate::machine::Place;
use std::ops::Range;
use std::rc::Rc;

pub struct CodeMap {
    pub addresses: Range<usize>,
    /// The compiler's number for this code.
    pub unit: u32,
    /// Where the code begins, in the source. It stands for whatever is in no stretch.
    pub entry: Place,
    /// In the order of their offsets.
    pub stretches: Vec<Stretch>,
}

pub struct Stretch {
    pub offsets: Range<usize>,
    /// The compiler's number for what it made this of.
    pub node: u32,
    /// The innermost first.
    pub activations: Rc<[Place]>,
    /// The primitive that it calls, if any.
    pub primitive: Option<&'static str>,
}

/// Names stretches before their addresses are known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CodeTag {
    pub unit: u32,
    pub node: u32,
}

impl CodeTag {
    pub fn bits(self) -> u64 {
        u64::from(self.unit) << 32 | u64::from(self.node)
    }

    pub(super) fn from_bits(bits: u64) -> Self {
        Self {
            unit: (bits >> 32) as u32,
            node: bits as u32,
        }
    }
}

impl CodeMap {
    pub(super) fn stretch_at(&self, address: usize) -> Option<&Stretch> {
        let offset = address - self.addresses.start;
        let earlier = self
            .stretches
            .partition_point(|stretch| stretch.offsets.end <= offset);
        self.stretches
            .get(earlier)
            .filter(|stretch| stretch.offsets.contains(&offset))
    }
}
