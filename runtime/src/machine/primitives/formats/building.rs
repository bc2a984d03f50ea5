//! Makes the values that a text describes, with a safepoint after each.
//!
//! So a huge text is no different from a program that allocates as much: the collector runs, Ctrl-C
//! is noticed, and a full heap raises `OutOfMemory`.
//!
//! Invariant: every value that the builder keeps is among the machine's roots, where they lie thus:
//!
//! ```text
//! │ source │ null │ recent strings ... │ items of the unfinished lists, outermost first ... │
//! ```

use crate::machine::primitives::{Answer, list};
use crate::machine::{Fault, Vm};
use crate::memory::{AnyStr, Characters, Value};
use crate::model::{Ref, Request};
use gracejit_ir::Selector;
use std::hash::Hasher;

const SOURCE: usize = 0;
const NULL: usize = 1;
const RECENT: usize = 2;

/// Keys, and short values such as "yes", come again and again. To share them saves memory, and so
/// time. The table has one entry for each hash, which the latest string takes.
const RECENT_COUNT: usize = 512;
const LONGEST_SHARED_BYTES: usize = 24;
/// Every collection goes through the roots, so more items than this are moved to their list.
const MOST_LOOSE_ITEMS: usize = 256;

pub struct Builder<'vm> {
    pub vm: &'vm mut Vm,
    /// Where its own roots start.
    base: usize,
    recent_hashes: [u32; RECENT_COUNT],
    dictionary_of: Ref<Request>,
}

/// A place among the roots.
#[derive(Clone, Copy)]
pub struct Kept(usize);

/// A list that is being read. Its root holds `done`, or a list of its earlier items.
#[derive(Clone, Copy)]
pub struct Unfinished(usize);

impl<'vm> Builder<'vm> {
    pub fn new(vm: &'vm mut Vm, source: Value, null: Value) -> Self {
        vm.heap.begin_respite();
        let base = vm.roots.len();
        vm.roots.extend([source, null]);
        vm.roots.extend([Value::DONE; RECENT_COUNT]);
        let selector = Selector::simple("dictionaryOf", 1);
        Self {
            dictionary_of: vm.model.plain_request(selector, false),
            vm,
            base,
            recent_hashes: [0; RECENT_COUNT],
        }
    }

    pub fn null(&self) -> Value {
        self.vm.roots[self.base + NULL]
    }

    /// Keeps a value for as long as the builder lives. No list may be unfinished.
    pub fn keep(&mut self, value: Value) -> Kept {
        self.vm.roots.push(value);
        Kept(self.vm.roots.len() - 1)
    }

    pub fn kept(&self, place: Kept) -> Value {
        self.vm.roots[place.0]
    }

    #[inline]
    pub fn string(&mut self, text: &str) -> Answer {
        if text.len() > LONGEST_SHARED_BYTES {
            self.vm.heap.check_string_length(text.len())?;
            return Ok(self.vm.heap.new_string(text));
        }
        let mut hasher = rustc_hash::FxHasher::default();
        hasher.write(text.as_bytes());
        let hash = hasher.finish() as u32;
        let entry = hash as usize % RECENT_COUNT;
        let root = self.base + RECENT + entry;
        if self.recent_hashes[entry] != hash || !spells(self.vm.roots[root], text) {
            self.recent_hashes[entry] = hash;
            self.vm.roots[root] = self.vm.heap.new_string(text);
        }
        Ok(self.vm.roots[root])
    }

    #[inline]
    pub fn begin(&mut self) -> Unfinished {
        self.vm.roots.push(Value::DONE);
        Unfinished(self.vm.roots.len() - 1)
    }

    /// Adds to the innermost list. This is a safepoint.
    #[inline]
    pub fn add(&mut self, unfinished: Unfinished, item: Value) -> Result<(), Fault> {
        self.vm.roots.push(item);
        if self.vm.roots.len() - unfinished.0 > MOST_LOOSE_ITEMS {
            let items = self.finish_list(unfinished)?;
            self.vm.roots.push(items);
        }
        Ok(self.vm.safepoint()?)
    }

    /// Ends the innermost list.
    pub fn finish_list(&mut self, unfinished: Unfinished) -> Answer {
        let earlier = self.vm.roots[unfinished.0];
        let loose = &self.vm.roots[unfinished.0 + 1..];
        let items = self.vm.heap.new_list(loose)?;
        self.vm.roots.truncate(unfinished.0);
        if earlier == Value::DONE {
            return Ok(items);
        }
        list(earlier)?.push_all(&mut self.vm.heap, list(items)?)?;
        Ok(earlier)
    }

    /// Ends the innermost list, whose items are keys and values in turn. A dictionary is the
    /// library's work, so this is a safepoint.
    pub fn finish_dictionary(&mut self, unfinished: Unfinished) -> Answer {
        let items = self.finish_list(unfinished)?;
        let source = self.vm.roots[self.base + SOURCE];
        Ok(self
            .vm
            .perform_request(self.dictionary_of, &[source, items])?)
    }

    /// Has the library raise an exception about the text.
    pub fn raise(&mut self, complaint: &str, line: usize, column: usize) -> Answer {
        let operands = [
            self.vm.roots[self.base + SOURCE],
            self.vm.heap.new_string(complaint),
            Value::count(line),
            Value::count(column),
        ];
        Ok(self
            .vm
            .request(Selector::simple("fault", 3), &operands, false)?)
    }
}

impl Drop for Builder<'_> {
    fn drop(&mut self) {
        self.vm.roots.truncate(self.base);
        self.vm.heap.end_respite();
    }
}

/// Whether the value is a string with this text.
#[inline]
fn spells(value: Value, text: &str) -> bool {
    let Some(string) = AnyStr::of(value).and_then(AnyStr::as_flat) else {
        return false;
    };
    match text.is_ascii() {
        true => string.characters() == Characters::Narrow(text.as_bytes()),
        false => string.characters().iter().eq(text.chars()),
    }
}
