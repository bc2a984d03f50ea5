//! What each field of a layout has held, and which compiled code relies on that.
//!
//! A field is read far more often than it is written, and most hold one kind of value for ever. So
//! the check is made at the store. Code that loads the field takes its kind on trust, and is
//! *invalidated* by the first store of anything else.
//!
//! Invariant: in every object of the layout, the field is uninitialised or holds what its fact
//! says. A fact only moves upwards here, so it invalidates code three times at most:
//!
//! ```text
//!             Anything
//!     ┌──────────┼───────────┐
//!  Double      Object    Layout(Boolean), Layout(Done)
//!     │          │           │
//!    Int    Layout(other)    │
//!     └──────────┼───────────┘
//!             Nothing
//! ```
//!
//! Dependencies of this sort are from Chambers, Dean and Grove, "A Framework for Selective
//! Recompilation in the Presence of Complex Intermodule Dependencies" (1995).

use crate::memory::{LayoutId, Value};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Held {
    /// No value has been stored yet.
    Nothing,
    /// Small integers, each held as one.
    Int,
    /// Numbers, each held as a double even if it is whole.
    Double,
    /// Values of one layout, which is not that of numbers.
    Layout(LayoutId),
    /// Objects of several layouts: addresses, but no number, Boolean or `done`.
    Object,
    Anything,
}

/// Whether every fact that one compilation relies on is still true. Its code reads this.
#[repr(transparent)]
pub struct Validity(Cell<bool>);

pub struct Fact {
    held: Cell<Held>,
    dependents: RefCell<Vec<Rc<Validity>>>,
}

impl Held {
    /// The narrowest that covers the value.
    fn of(value: Value) -> Self {
        match value.layout() {
            LayoutId::NUMBER if value.as_exact_int().is_some() => Self::Int,
            LayoutId::NUMBER => Self::Double,
            layout => Self::Layout(layout),
        }
    }

    fn is_object(self) -> bool {
        self == Self::Object || matches!(self, Self::Layout(layout) if !layout.is_immediate())
    }

    /// The narrowest that covers this, and `value` too.
    pub fn including(self, value: Value) -> Self {
        match (self, Self::of(value)) {
            (Self::Nothing, new) => new,
            (old, new) if old == new => old,
            (Self::Int, Self::Double) | (Self::Double, Self::Int) => Self::Double,
            (old, new) if old.is_object() && new.is_object() => Self::Object,
            _ => Self::Anything,
        }
    }

    /// The form in which the field would hold `value`, if it may hold that. A whole double is
    /// refused where small integers are held, so that its site gets to hear of it.
    #[inline(always)]
    pub fn admit(self, value: Value) -> Option<Value> {
        match self {
            Self::Anything => Some(value),
            Self::Int => value.as_int().map(|_| value),
            Self::Double => value.as_number().map(Value::float),
            Self::Layout(layout) => (value.layout() == layout).then_some(value),
            Self::Object => value.is_object().then_some(value),
            Self::Nothing => None,
        }
    }
}

impl Default for Validity {
    fn default() -> Self {
        Self(Cell::new(true))
    }
}

impl Validity {
    pub fn holds(&self) -> bool {
        self.0.get()
    }
}

impl Fact {
    pub(super) fn new(held: Held) -> Self {
        Self {
            held: Cell::new(held),
            dependents: RefCell::default(),
        }
    }

    #[inline(always)]
    pub fn held(&self) -> Held {
        self.held.get()
    }

    pub fn has_dependents(&self) -> bool {
        !self.dependents.borrow().is_empty()
    }

    pub fn add_dependent(&self, validity: &Rc<Validity>) {
        let mut dependents = self.dependents.borrow_mut();
        // One graph is built at a time, so a repeat can only be the last.
        if !dependents
            .last()
            .is_some_and(|last| Rc::ptr_eq(last, validity))
        {
            dependents.push(validity.clone());
        }
    }

    /// Every object must agree with `wider` already. Answers whether that invalidated any code.
    pub fn widen_to(&self, wider: Held) -> bool {
        if self.held.replace(wider) == wider {
            return false;
        }
        let dependents = self.dependents.take();
        for validity in &dependents {
            validity.0.set(false);
        }
        !dependents.is_empty()
    }
}
