//! Where an instruction is in the source, for traces, profiles and dumps.

use super::Code;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    pub path: String,
    /// It is 0 for code that a front end adds of its own.
    pub line: u32,
    pub column: u32,
    pub function: String,
    /// Where the function begins.
    pub function_line: u32,
    pub is_library: bool,
}

impl Code {
    pub fn location(&self, pc: usize) -> Location {
        let function = self.function();
        let position = self.position(pc);
        let start = self.module.locate(function.position.line);
        let here = self.module.locate(position.line);
        Location {
            path: if position.line == 0 {
                start.path
            } else {
                here.path
            }
            .into(),
            line: here.line,
            column: position.column,
            function: function.name.clone(),
            function_line: start.line,
            is_library: self.module.is_library,
        }
    }

    pub fn label(&self) -> String {
        self.location(0).function_label()
    }
}

impl Location {
    /// Such as `stack.push(_) (stack.grace:4)`.
    pub fn function_label(&self) -> String {
        format!("{} ({}:{})", self.function, self.path, self.function_line)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.line, self.column)
    }
}
