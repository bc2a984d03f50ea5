//! The table in which compiled code looks up whether a layout has a shape.
//!
//! It has a row for each layout and a byte in that row for each shape, so the cases of a `match`
//! all read the same line of the cache. A cell is filled when compiled code first finds it empty.
//! Layouts and shapes never change, so no cell ever does again.

use super::ShapeId;
use crate::memory::LayoutId;
use crate::system::pages::SparseBytes;
use cranelift_entity::EntityRef;

/// Any later layout or shape is decided by a call.
pub const ROWS: usize = 1 << 15;
/// This is an odd number of cache lines, so that the rows do not compete for the same few.
pub const COLUMNS: usize = 15 * 64;

/// What a cell holds.
pub const UNDECIDED: u8 = 0;
pub const NO: u8 = 1;
pub const YES: u8 = 2;

#[derive(Default)]
pub struct VerdictTable {
    /// A program that is only interpreted has none.
    cells: Option<SparseBytes>,
}

impl VerdictTable {
    fn cells(&mut self) -> &mut [u8] {
        self.cells
            .get_or_insert_with(|| SparseBytes::new(ROWS * COLUMNS))
            .as_mut_slice()
    }

    pub fn address(&mut self) -> usize {
        self.cells().as_ptr() as usize
    }

    /// Answers what the cell holds now, or would if the table had it.
    pub fn record(&mut self, layout: LayoutId, shape: ShapeId, verdict: bool) -> u8 {
        let cell = if verdict { YES } else { NO };
        if layout.index() < ROWS && shape.index() < COLUMNS {
            self.cells()[layout.index() * COLUMNS + shape.index()] = cell;
        }
        cell
    }
}
