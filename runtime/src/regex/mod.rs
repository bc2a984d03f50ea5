//! Regular expressions in JavaScript's notation, over text that is indexed by character.
//!
//! ```text
//! source ─▶ respell ─▶ regress ─▶ parse ─▶ tree ─▶ factor ─▶ program ─▶ backtrack
//!                                                               └─────▶ lockstep
//! ```
//!
//! The crate `regress` parses. The matching is done here, because `regress` bounds neither the time
//! nor the memory of a search, and the linear engines of other crates read UTF-8 and have other
//! rules for groups in loops.
//!
//! A search begins by backtracking, which is quickest for most expressions, on a budget that is
//! linear in the text that it has seen. If that runs out, an expression that neither looks around
//! nor refers back starts again in `lockstep`, which is slower but always linear. Any other search
//! gives up.
//!
//! Invariants: nothing here knows the rest of the crate; a search reads no more of the text than it
//! needs; and every recursion is bounded by [`respell::DEEPEST_NESTING`].

#![forbid(unsafe_code)]

mod backtrack;
mod budget;
mod cache;
mod cases;
mod factor;
mod flags;
mod lockstep;
mod parse;
mod program;
mod properties;
mod respell;
mod search;
mod sets;
mod starts;
mod text;
mod tree;

pub use budget::TooCostly;
pub use cache::cached;
pub use properties::{general_category, is_mirrored};
pub use search::Search;
pub use text::Text;

use flags::Flags;
use program::{Instruction, Program};
use starts::Starts;
use std::cell::OnceCell;
use tree::{Node, Tree};

/// The most instructions that an expression may need, with its counted repetitions written out.
const LARGEST_PROGRAM: usize = 1_000_000;
const TOO_LARGE: &str = "Regular expression too large";
/// A message quotes this many characters of the source.
const LONGEST_QUOTATION: usize = 200;

/// An expression that has been parsed. The rest is made by the first search that needs it.
pub struct Regex {
    tree: Tree,
    /// No program for the tree has more instructions than this.
    size: usize,
    starts: OnceCell<Starts>,
    backtracking_program: OnceCell<Program>,
    lockstep_program: OnceCell<Program>,
}

impl Regex {
    /// The error is a message for the programmer.
    pub fn new(source: &str, letters: &str) -> Result<Self, String> {
        let flags = Flags::parse(letters)?;
        Self::with_flags(source, flags).map_err(|reason| {
            let quotation: String = source.chars().take(LONGEST_QUOTATION).collect();
            let ellipsis = if quotation.len() < source.len() {
                "..."
            } else {
                ""
            };
            format!("Invalid regular expression /{quotation}{ellipsis}/: {reason}")
        })
    }

    fn with_flags(source: &str, flags: Flags) -> Result<Self, String> {
        let mut tree = parse::parse(source, flags)?;
        factor::factor(&mut tree.root);
        let size = program::size(&tree.root);
        if size > LARGEST_PROGRAM {
            return Err(TOO_LARGE.into());
        }
        Ok(Self {
            tree,
            size,
            starts: OnceCell::new(),
            backtracking_program: OnceCell::new(),
            lockstep_program: OnceCell::new(),
        })
    }

    /// Several groups may share a name if they are in different alternatives.
    pub fn groups_named(&self, name: &str) -> &[usize] {
        self.tree
            .groups_by_name
            .get(name)
            .map_or(&[], Vec::as_slice)
    }

    /// About how much memory this takes once it has been used.
    pub fn bytes(&self) -> usize {
        let per_step = size_of::<Node>() + 2 * size_of::<Instruction>();
        size_of::<Self>() + self.tree.set_bytes + self.size * per_step
    }

    fn starts(&self) -> &Starts {
        self.starts
            .get_or_init(|| Starts::new(&self.tree, self.backtracking_program()))
    }

    fn backtracking_program(&self) -> &Program {
        self.backtracking_program
            .get_or_init(|| Program::with_runs(&self.tree))
    }

    fn lockstep_program(&self) -> &Program {
        self.lockstep_program
            .get_or_init(|| Program::without_runs(&self.tree))
    }
}
