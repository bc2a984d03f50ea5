//! Requests, and what each does for one layout.

use super::CodeRef;
use crate::memory::{LayoutId, Value, WORD};
use crate::model::facts::Fact;
use crate::model::refs::Ref;
use cranelift_entity::EntityRef;
use gracejit_ir::Selector;
use std::cell::{Cell, RefCell};
use std::mem::offset_of;

/// The machine's number for one of its primitives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PrimitiveId(pub(crate) u16);

/// What a request does for one layout. Compiled code calls `entry` with this as its first argument.
#[repr(C)]
pub struct Callee {
    /// The address of compiled code or of a stub; 0 until compiled code needs one.
    entry: Cell<usize>,
    /// For the stub that serves every reader, the byte offset of the field. For the one that serves
    /// every constant answer, that answer.
    datum: u64,
    target: Cell<Target>,
}

#[derive(Clone, Copy)]
pub enum Target {
    Code(CodeRef),
    /// Runs without a frame. The fallback runs instead if the primitive fails.
    Primitive {
        id: PrimitiveId,
        fallback: CodeRef,
    },
    /// Answers a field. The request has the name for when that is uninitialised.
    Read {
        slot: u32,
        request: Ref<Request>,
    },
    Write {
        slot: u32,
        fact: Ref<Fact>,
    },
    /// The value never moves.
    Answer(Value),
    /// The request cannot be answered; looking it up again says why.
    Refuse(Ref<Request>),
}

/// A selector as one kind of site requests it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RequestKey {
    pub selector: Selector,
    pub type_arguments: u32,
    /// It is on `self` or `outer`, and may reach confidential methods.
    pub inside: bool,
    pub parent_mode: bool,
}

/// A key, with the cache that all its *megamorphic* sites share: those that see many layouts.
pub struct Request {
    key: RequestKey,
    cache: CalleeCache,
    /// What to give the callees in the cache as their entries, once compiled code reads it.
    entries: Cell<Option<Entries>>,
}

/// The entries of callees that have no compiled code of their own.
#[derive(Clone, Copy)]
pub struct Entries {
    /// It serves any callee.
    pub interpreter: usize,
    pub reader: usize,
    pub answer: usize,
}

/// The callee for each layout that has been seen, in a table that the layout indexes. Compiled code
/// reads the first two fields, which describe the third.
#[derive(Default)]
pub struct CalleeCache {
    start: Cell<usize>,
    length: Cell<usize>,
    callees: RefCell<Vec<Option<Ref<Callee>>>>,
}

impl Callee {
    pub const ENTRY_OFFSET: usize = offset_of!(Callee, entry);
    pub const DATUM_OFFSET: usize = offset_of!(Callee, datum);

    pub(in crate::model) fn new(target: Target) -> Self {
        let datum = match target {
            Target::Read { slot, .. } => u64::from(1 + slot) * WORD as u64,
            Target::Answer(value) => value.bits(),
            _ => 0,
        };
        Self {
            entry: Cell::new(0),
            datum,
            target: Cell::new(target),
        }
    }

    #[inline(always)]
    pub fn target(&self) -> Target {
        self.target.get()
    }

    /// The code that it runs, or falls back on.
    pub fn code(&self) -> Option<CodeRef> {
        match self.target() {
            Target::Code(code) | Target::Primitive { fallback: code, .. } => Some(code),
            _ => None,
        }
    }

    pub(in crate::model) fn set_target(&self, target: Target) {
        self.target.set(target);
    }

    pub fn has_entry(&self) -> bool {
        self.entry.get() != 0
    }

    pub(crate) fn set_entry(&self, address: usize) {
        self.entry.set(address);
    }
}

impl CalleeCache {
    /// These are offsets within a [`Request`].
    pub const START_OFFSET: usize = offset_of!(Request, cache.start);
    pub const LENGTH_OFFSET: usize = offset_of!(Request, cache.length);
}

impl Request {
    pub(in crate::model) fn new(key: RequestKey) -> Self {
        Self {
            key,
            cache: CalleeCache::default(),
            entries: Cell::new(None),
        }
    }

    pub(crate) fn key(&self) -> &RequestKey {
        &self.key
    }

    pub fn selector(&self) -> &Selector {
        &self.key.selector
    }

    #[inline]
    pub(crate) fn cached(&self, layout: LayoutId) -> Option<Ref<Callee>> {
        *self.cache.callees.borrow().get(layout.index())?
    }

    pub(in crate::model) fn remember(&self, layout: LayoutId, callee: Ref<Callee>) {
        self.supply_entry(&callee);
        let mut callees = self.cache.callees.borrow_mut();
        if callees.len() <= layout.index() {
            callees.resize(layout.index() + 1, None);
        }
        callees[layout.index()] = Some(callee);
        self.cache.start.set(callees.as_ptr() as usize);
        self.cache.length.set(callees.len());
    }

    /// Whether some site has had to use the cache.
    pub fn is_megamorphic_somewhere(&self) -> bool {
        self.cache.length.get() > 0
    }

    /// The layouts that sites have brought here when they had no more room of their own.
    pub(crate) fn cached_layouts(&self) -> Vec<LayoutId> {
        let count = self.cache.length.get();
        let layouts = (0..count).map(LayoutId::new);
        layouts
            .filter(|&layout| self.cached(layout).is_some())
            .collect()
    }

    /// Lets compiled code read the cache.
    pub(crate) fn supply_entries(&self, entries: Entries) {
        if self.entries.replace(Some(entries)).is_none() {
            for callee in self.cache.callees.borrow().iter().flatten() {
                self.supply_entry(callee);
            }
        }
    }

    fn supply_entry(&self, callee: &Callee) {
        if let Some(entries) = self.entries.get().filter(|_| !callee.has_entry()) {
            callee.set_entry(match callee.target() {
                Target::Read { .. } => entries.reader,
                Target::Answer(_) => entries.answer,
                _ => entries.interpreter,
            });
        }
    }
}
