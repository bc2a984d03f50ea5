//! Reads the operands of a request or an allocation: from the op if it holds them, as most do, and
//! otherwise from the site.

use super::FastPaths;
use super::cursor::Cursor;
use crate::machine::interpreter::op::Operands;
use crate::machine::stack::Frame;
use crate::memory::Value;
use crate::model::{SMALLEST_FRAME, Site, Source};

/// This many are copied whether or not there are so many. A loop would end at a point that the
/// processor cannot predict. A frame has room for them, after an object under construction.
pub(super) const ALWAYS_COPIED: usize = SMALLEST_FRAME - 1;

/// The operands of the running op, where they are. To copy them would cost more than to use them.
#[derive(Clone, Copy)]
pub(super) struct InOp(*const Operands);

impl From<&Operands> for InOp {
    #[inline(always)]
    fn from(operands: &Operands) -> Self {
        Self(operands)
    }
}

impl std::ops::Deref for InOp {
    type Target = Operands;

    #[inline(always)]
    fn deref(&self) -> &Operands {
        // SAFETY: an op is never freed, and reads its operands before it runs anything that could
        // rewrite it.
        unsafe { &*self.0 }
    }
}

impl FastPaths<'_> {
    /// The operands of the running op, if it does not hold them.
    #[inline(always)]
    fn in_site(&mut self) -> &[Source] {
        sources_of_running(self.vm.stack.top(), self.at)
    }

    #[inline(always)]
    pub(super) fn receiver(&mut self, operands: InOp) -> Value {
        let source = match operands.held_count() {
            Some(_) => operands.held(0),
            None => self.in_site()[0],
        };
        self.at.get(source)
    }

    #[inline(always)]
    pub(super) fn count_of(&mut self, operands: InOp) -> usize {
        operands
            .held_count()
            .unwrap_or_else(|| self.in_site().len())
    }

    /// # Safety
    /// There must be room at `destination` for each operand, and for [`ALWAYS_COPIED`] values.
    #[inline(always)]
    pub(super) unsafe fn copy_operands(&mut self, operands: InOp, destination: *mut Value) {
        // SAFETY: the caller promises the room.
        unsafe {
            for index in 0..ALWAYS_COPIED {
                destination
                    .add(index)
                    .write(self.at.get(operands.held(index)));
            }
            if operands
                .held_count()
                .is_none_or(|count| count > ALWAYS_COPIED)
            {
                self.copy_exactly(operands, ALWAYS_COPIED, destination);
            }
        }
    }

    /// It may leave out those before `first`.
    ///
    /// # Safety
    /// There must be room at `destination` for each operand.
    #[inline(always)]
    pub(super) unsafe fn copy_exactly(
        &mut self,
        operands: InOp,
        first: usize,
        destination: *mut Value,
    ) {
        let Some(count) = operands.held_count() else {
            // SAFETY: the caller promises the room.
            return unsafe { copy_from_site(self.vm.stack.top(), self.at, destination) };
        };
        for index in (first..Operands::MOST_HELD).take_while(|&index| index < count) {
            // SAFETY: the caller promises the room.
            unsafe {
                destination
                    .add(index)
                    .write(self.at.get(operands.held(index)))
            };
        }
    }
}

#[inline(always)]
pub(super) fn sources_in(site: &Site) -> &[Source] {
    // SAFETY: linking sets a site's operands before it installs any op.
    unsafe { site.operands().unwrap_unchecked() }
}

#[cold]
pub(super) fn sources_of_running(frame: &mut Frame, at: Cursor) -> &[Source] {
    at.save(frame);
    // SAFETY: linking sets a site's operands before it installs any op.
    unsafe { frame.site().operands().unwrap_unchecked() }
}

/// # Safety
/// There must be room at `destination` for each operand of the running op.
#[inline(never)]
unsafe fn copy_from_site(frame: &mut Frame, at: Cursor, destination: *mut Value) {
    for (index, &source) in sources_of_running(frame, at).iter().enumerate() {
        // SAFETY: the caller promises the room.
        unsafe { destination.add(index).write(at.get(source)) };
    }
}
