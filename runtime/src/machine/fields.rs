//! Stores into a field what its fact does not admit as it stands, and deals with the consequences.
//!
//! Every store to a field of a constructed object either passes [`Held::admit`], in the interpreter
//! or as a guard in compiled code, or comes here.

use super::Vm;
use crate::memory::{LayoutId, Value};
use crate::model::{Fact, Held};

/// How much of the heap may be searched, in all, for integers to be turned into doubles. It takes
/// some tens of milliseconds.
pub(super) const SEARCH_BUDGET: usize = 128 << 20;

const IS_FIELD: &str = "the slot is a field of a constructed object";

impl Vm {
    /// This is no safepoint, but it may invalidate compiled code.
    pub(super) fn write_field(&mut self, object: Value, slot: usize, value: Value) {
        let layout = object.layout();
        let fact = self.model.layouts.fact(layout, slot).expect(IS_FIELD);
        let mut held = fact.held().including(value);
        if fact.held() == Held::Int
            && held == Held::Double
            && !self.convert_ints(&fact, layout, slot)
        {
            held = Held::Anything;
        }
        if fact.widen_to(held) {
            self.withdraw_invalid_code();
        }
        let admitted = held
            .admit(value.in_smallest_form())
            .expect("the fact now covers it");
        self.heap.set_field(object, slot, admitted).expect(IS_FIELD);
    }

    /// A field that starts as `0` and goes on to fractions is best held as a double throughout.
    /// Answers whether the objects that exist could be made to agree.
    fn convert_ints(&mut self, fact: &Fact, layout: LayoutId, slot: usize) -> bool {
        // Code that is running may have checked an integer, and be about to store it. Any other
        // widening leaves such a store harmless.
        if fact.has_dependents() && self.native_frames.has_any() {
            return false;
        }
        let Some(rest) = self.search_budget.checked_sub(self.heap.bytes_to_search()) else {
            return false;
        };
        self.search_budget = rest;
        self.heap.hold_as_doubles(layout, slot);
        true
    }
}
