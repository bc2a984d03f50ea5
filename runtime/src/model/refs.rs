//! Pointers between the parts of a model, which refer to each other in circles.
//!
//! # The rule
//!
//! An [`Arena`] neither moves nor frees an item until it is dropped, and lends its items only
//! shared. A [`Ref`] is made only from such an item, from a part of one, or from a `static`. The
//! arenas belong to the machine, and **only the machine and its compiler hold a `Ref`**: no other
//! public function gives one out, and a compiler promises, by implementing an `unsafe` trait, to
//! follow none after the machine has gone.

use bumpalo::Bump;
use std::ptr::NonNull;

/// A pointer to something that the machine owns.
#[repr(transparent)]
pub struct Ref<T>(NonNull<T>);

/// Owns what [`Ref`]s point at.
/// Items that are made one after another lie side by side, which is kind to the cache.
pub(super) struct Arena<T> {
    memory: Bump,
    items: Vec<Ref<T>>,
}

impl<T> Ref<T> {
    pub fn to_static(target: &'static T) -> Self {
        Self(target.into())
    }

    /// Points at a part of the target. Whatever can be borrowed from a shared item stays in place
    /// as long.
    #[inline(always)]
    pub(super) fn project<Part>(self, part: impl FnOnce(&T) -> &Part) -> Ref<Part> {
        Ref(part(&self).into())
    }

    /// # Safety
    /// The machine must own the target, and neither move nor free it.
    pub(super) unsafe fn to_owned_by_machine(target: &T) -> Self {
        Self(target.into())
    }

    /// # Safety
    /// `address` must come from [`Ref::address`], for a machine that still exists.
    pub(crate) unsafe fn from_address(address: usize) -> Self {
        // SAFETY: the address of a `Ref` is not null.
        Self(unsafe { NonNull::new_unchecked(address as *mut T) })
    }

    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }
}

impl<T> std::ops::Deref for Ref<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: by this module's rule, the target is alive and shared.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Ref<T> {}

impl<T> std::hash::Hash for Ref<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> Arena<T> {
    pub fn add(&mut self, item: T) -> Ref<T> {
        let added = Ref(NonNull::from(self.memory.alloc(item)));
        self.items.push(added);
        added
    }

    pub fn items(&self) -> &[Ref<T>] {
        &self.items
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self {
            memory: Bump::new(),
            items: Vec::new(),
        }
    }
}

impl<T> Drop for Arena<T> {
    fn drop(&mut self) {
        for item in self.items.drain(..) {
            // SAFETY: each pointer came from `add`, and its memory does not drop what it holds.
            unsafe { item.0.drop_in_place() };
        }
    }
}
