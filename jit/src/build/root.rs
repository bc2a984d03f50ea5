//! What one compilation starts from: a method, or a loop of one that is running.

use cranelift_entity::EntityRef;
use gracejit_runtime::compiler::CodeRef;
use std::fmt;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Root {
    pub code: CodeRef,
    /// The instruction that closes the loop, when it is one loop of a running activation.
    pub back_edge: Option<usize>,
}

impl Root {
    pub fn method(code: CodeRef) -> Self {
        Self {
            code,
            back_edge: None,
        }
    }

    pub fn instructions(self) -> Range<usize> {
        let Some(back_edge) = self.back_edge else {
            return 0..self.code.sites().len();
        };
        let header = self.code.instructions()[back_edge]
            .target()
            .expect("a back edge is a jump");
        header.index()..back_edge + 1
    }
}

impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(edge) = self.back_edge {
            write!(f, "the loop at line {} of ", self.code.location(edge).line)?;
        }
        f.write_str(&self.code.label())
    }
}
