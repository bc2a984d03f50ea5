//! Replaces stretches of a file by others that may be longer or shorter.
//!
//! Invariant: each byte that stays is moved at most once, and only if its offset changes.

use super::os::{read_exact_at, set_appending, write_all_at};
use std::fs::File;
use std::io;
use std::ops::Range;

const BLOCK_BYTES: u64 = 256 << 10;

pub struct Replacement {
    pub old: Range<u64>,
    pub new: Vec<u8>,
}

impl Replacement {
    /// How far it moves what follows it.
    pub fn growth(&self) -> i64 {
        self.new.len() as i64 - (self.old.end - self.old.start) as i64
    }
}

/// Some bytes that stay, but at another offset.
struct Move {
    from: u64,
    to: u64,
    length: u64,
}

/// `file` is open for appending, and has `length` bytes. The replacements are in order, within it.
pub fn splice(file: &File, length: u64, replacements: &[Replacement]) -> io::Result<()> {
    set_appending(file, false)?;
    let outcome = rearrange(file, length, replacements);
    set_appending(file, true)?;
    outcome
}

fn rearrange(file: &File, length: u64, replacements: &[Replacement]) -> io::Result<()> {
    let growth: i64 = replacements.iter().map(Replacement::growth).sum();
    if growth > 0 {
        // A full disk must be noticed while the old text is still whole.
        if let Err(error) = write_all_at(file, &vec![0; growth as usize], length) {
            file.set_len(length)?;
            return Err(error);
        }
    }

    // In these orders no block lands on one that has yet to move.
    let moves = moves_for(replacements, length);
    let towards_start = moves.iter().filter(|block| block.to < block.from);
    let towards_end = moves.iter().rev().filter(|block| block.to > block.from);
    let mut buffer = Vec::new();
    for block in towards_start.chain(towards_end) {
        buffer.resize(block.length as usize, 0);
        read_exact_at(file, &mut buffer, block.from)?;
        write_all_at(file, &buffer, block.to)?;
    }

    let mut shift = 0;
    for replacement in replacements {
        write_all_at(
            file,
            &replacement.new,
            replacement.old.start.saturating_add_signed(shift),
        )?;
        shift += replacement.growth();
    }
    if growth < 0 {
        file.set_len(length.saturating_add_signed(growth))?;
    }
    Ok(())
}

/// The blocks between and after the replacements that have to move, in order.
fn moves_for(replacements: &[Replacement], length: u64) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut shift = 0;
    for (index, replacement) in replacements.iter().enumerate() {
        shift += replacement.growth();
        if shift == 0 {
            continue;
        }
        let end = replacements
            .get(index + 1)
            .map_or(length, |next| next.old.start);
        for from in (replacement.old.end..end).step_by(BLOCK_BYTES as usize) {
            let to = from.saturating_add_signed(shift);
            moves.push(Move {
                from,
                to,
                length: BLOCK_BYTES.min(end - from),
            });
        }
    }
    moves
}
