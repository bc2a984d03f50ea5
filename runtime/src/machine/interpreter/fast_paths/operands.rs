//! Reads the operands of a request or an allocation: from the op if it holds them, as most do, and
//! otherwise from the site.

use super::FastPaths;
use super::cursor::Cursor;
use crate::machine::interpreter::op::Operands;
use crate::machine::stack::Frame;
use crate::memory::Value;
use crate::model::{Ref, SMALLEST_FRAME, Site, Source};

/// This many are copied whether or not there are so many. A loop would end at a point that the
/// processor cannot predict. A frame has room for them, after an object under construction.
pub(super) const ALWAYS_COPIED: usize = SMALLEST_FRAME - 1;

impl FastPaths<'_> {
    /// That of the running op. It lies elsewhere, so most ops avoid it.
    #[inline(always)]
    pub(super) fn site(&mut self) -> Ref<Site> {
        site_of(self.vm.stack.top(), self.at)
    }

    #[inline(always)]
    pub(super) fn receiver(&mut self, operands: Operands) -> Value {
        let source = match operands.held_count() {
            Some(_) => operands.held(0),
            None => sources_in(&self.site())[0],
        };
        self.at.get(source)
    }

    #[inline(always)]
    pub(super) fn count_of(&mut self, operands: Operands) -> usize {
        let in_site = || sources_in(&self.site()).len();
        operands.held_count().unwrap_or_else(in_site)
    }

    /// # Safety
    /// There must be room at `destination` for each operand, and for [`ALWAYS_COPIED`] values.
    #[inline(always)]
    pub(super) unsafe fn copy_operands(&mut self, operands: Operands, destination: *mut Value) {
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
        operands: Operands,
        first: usize,
        destination: *mut Value,
    ) {
        let Some(count) = operands.held_count() else {
            // SAFETY: the caller promises the room.
            return unsafe { copy_from_site(self.at, &self.site(), destination) };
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
fn site_of(frame: &mut Frame, at: Cursor) -> Ref<Site> {
    at.save(frame);
    frame.code().site_ref(frame.pc())
}

#[inline(always)]
pub(super) fn sources_in(site: &Site) -> &[Source] {
    // SAFETY: linking sets a site's operands before it installs any op.
    unsafe { site.operands().unwrap_unchecked() }
}

/// # Safety
/// There must be room at `destination` for each of the site's operands.
#[inline(always)]
unsafe fn copy_from_site(at: Cursor, site: &Site, destination: *mut Value) {
    for (index, &source) in sources_in(site).iter().enumerate() {
        // SAFETY: the caller promises the room. A volatile write keeps the loop from being unrolled.
        unsafe { destination.add(index).write_volatile(at.get(source)) };
    }
}
