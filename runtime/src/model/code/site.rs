//! The inline cache and the feedback of one instruction.
//!
//! A request's site lists the layouts that it has met, each with its callee. That list is a
//! *polymorphic inline cache*: it spares the interpreter a lookup, and tells the compiler what to
//! expect. See Hölzle, Chambers and Ungar, "Optimizing Dynamically-Typed Object-Oriented Languages
//! With Polymorphic Inline Caches" (1991).
//!
//! Invariant: apart from the counts, feedback only grows. So a site that looks the same as when it
//! was compiled has learnt nothing since.

use super::{Callee, LoopEntry, Request, Source, Tally, Target};
use crate::memory::{ElementKind, LayoutId};
use crate::model::refs::Ref;
use std::cell::{Cell, OnceCell, RefCell};

/// A site keeps this many layouts. Further ones go to the cache of its request.
const MOST_LAYOUTS: usize = 8;

bitflags::bitflags! {
    /// What has happened at a site, at least once.
    #[derive(Clone, Copy, Default)]
    pub struct Seen: u32 {
        /// The first operand was a double.
        const FLOAT_LEFT = 1;
        /// The second operand was a double.
        const FLOAT_RIGHT = 2;
        const FLOAT_OPERAND = Self::FLOAT_LEFT.bits() | Self::FLOAT_RIGHT.bits();
        const FLOAT_RESULT = 4;
        /// The last operand of a primitive was not a number, or a condition was not a Boolean.
        const OTHER_OPERAND = 8;
        const FAILURE = 16;
        /// More layouts came than the site keeps.
        const MANY_LAYOUTS = 32;
        /// The instruction is the primitive `attempt`, which stops an unwinding.
        const CATCHES = 64;
        /// A guard of this site failed after it had been moved out of a loop.
        const FAILED_EARLY = 128;
        /// A list did not start where its storage does.
        const SHIFTED_LIST = 256;
        /// A double was stored where small integers are held, and was whole.
        const WHOLE_DOUBLE = 1 << 9;
        /// A list had to be widened for the element that it was given; and then another had to be.
        const WIDENED = 1 << 10;
        const WIDENED_AGAIN = 1 << 11;
        /// A list was changed that an iteration had looked at since its last change.
        const WATCHED_LIST = 1 << 12;
        /// The first operand was a string that had not been flattened.
        const ROPE = 1 << 13;
        /// Compiled code has met a layout that it was not compiled for.
        const LATE_LAYOUT = 1 << 14;
        /// From here on there is a bit for each kind of list: see [`Seen::list_of`].
        const FIRST_KIND = 1 << 16;
    }
}

impl Seen {
    /// The instruction has used a list with elements of this kind.
    #[inline(always)]
    pub fn list_of(kind: ElementKind) -> Self {
        Self::from_bits_retain(Self::FIRST_KIND.bits() << kind as u32)
    }
}

pub struct Site {
    /// The interpreter sets these when it first reaches the instruction.
    operands: OnceCell<Box<[Source]>>,
    tally: Ref<Tally>,
    /// How often compiled code was discarded because a guess about this site was wrong.
    wrong_guesses: Cell<u8>,

    request: Cell<Option<Ref<Request>>>,
    receivers: RefCell<Vec<Receiver>>,
    /// The layouts of the parents of a construction, or of the values that a type test was given.
    layouts: RefCell<Vec<LayoutId>>,
    /// The layout that the instruction allocates.
    made: Cell<Option<LayoutId>>,

    /// Where a loop closes: its compiled code.
    loop_entry: Cell<Option<LoopEntry>>,
}

/// One entry of an inline cache.
#[derive(Clone, Copy)]
pub struct Receiver {
    pub layout: LayoutId,
    pub count: u32,
    pub callee: Ref<Callee>,
}

/// What a compiler reads.
impl Site {
    pub fn has_run(&self) -> bool {
        self.operands.get().is_some()
    }

    /// Whether any of these has happened.
    #[inline(always)]
    pub fn has_seen(&self, events: Seen) -> bool {
        self.tally.has_seen(events)
    }

    #[inline(always)]
    pub fn seen(&self) -> Seen {
        self.tally.seen()
    }

    pub fn wrong_guesses(&self) -> u8 {
        self.wrong_guesses.get()
    }

    /// How often a request or a construction has run here.
    pub fn run_count(&self) -> i32 {
        self.tally.count.get()
    }

    pub fn receivers(&self) -> Vec<Receiver> {
        self.receivers.borrow().clone()
    }

    /// How many of the receivers lead to code, rather than to a field or a primitive.
    pub fn called_method_count(&self) -> usize {
        let is_code = |receiver: &&Receiver| matches!(receiver.callee.target(), Target::Code(_));
        self.receivers.borrow().iter().filter(is_code).count()
    }

    /// Whether it is a request that has met more layouts than it keeps.
    pub fn is_megamorphic(&self) -> bool {
        self.has_seen(Seen::MANY_LAYOUTS) && !self.has_room_for_receiver()
    }

    pub fn layouts(&self) -> Vec<LayoutId> {
        self.layouts.borrow().clone()
    }

    /// A number that changes whenever the site learns something.
    pub fn digest(&self) -> u64 {
        let sizes = self.receivers.borrow().len() + self.layouts.borrow().len();
        u64::from(self.has_run())
            | u64::from(self.seen().bits()) << 1
            | u64::from(self.wrong_guesses.get()) << 33
            | (sizes as u64) << 41
    }
}

/// What the machine records.
impl Site {
    pub(super) fn new(tally: Ref<Tally>) -> Self {
        Self {
            operands: OnceCell::new(),
            tally,
            wrong_guesses: Cell::new(0),
            request: Cell::new(None),
            receivers: RefCell::default(),
            layouts: RefCell::default(),
            made: Cell::new(None),
            loop_entry: Cell::new(None),
        }
    }

    #[inline(always)]
    pub(crate) fn tally(&self) -> &Tally {
        &self.tally
    }

    #[inline(always)]
    pub(crate) fn operands(&self) -> Option<&[Source]> {
        self.operands.get().map(|operands| &**operands)
    }

    pub(crate) fn link_operands(&self, link: impl FnOnce() -> Box<[Source]>) -> &[Source] {
        self.operands.get_or_init(link)
    }

    #[inline(always)]
    pub(crate) fn note(&self, events: Seen) {
        self.tally.note(events);
    }

    pub(crate) fn note_wrong_guess(&self) {
        self.wrong_guesses
            .set(self.wrong_guesses.get().saturating_add(1));
    }

    pub(in crate::model) fn request_or(&self, find: impl FnOnce() -> Ref<Request>) -> Ref<Request> {
        let request = self.request.get().unwrap_or_else(find);
        self.request.set(Some(request));
        request
    }

    /// Looks in the site's own cache, and counts the hit; or, if that has overflowed, in the
    /// request's.
    #[inline(always)]
    pub(crate) fn cached_target(&self, layout: LayoutId) -> Option<Target> {
        let mut receivers = self.receivers.try_borrow_mut().ok()?;
        if let Some(receiver) = receivers
            .iter_mut()
            .find(|receiver| receiver.layout == layout)
        {
            receiver.count = receiver.count.saturating_add(1);
            return Some(receiver.callee.target());
        }
        drop(receivers);
        let request = self
            .request
            .get()
            .filter(|_| self.has_seen(Seen::MANY_LAYOUTS))?;
        request.cached(layout).map(|callee| callee.target())
    }

    pub(crate) fn receiver(&self, layout: LayoutId) -> Option<Receiver> {
        self.receivers
            .borrow()
            .iter()
            .find(|receiver| receiver.layout == layout)
            .copied()
    }

    /// The receiver of a *monomorphic* site: one that has met a single layout.
    pub(crate) fn only_receiver(&self) -> Option<Receiver> {
        match self.receivers.borrow()[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    pub(crate) fn has_room_for_receiver(&self) -> bool {
        self.receivers.borrow().len() < MOST_LAYOUTS
    }

    pub(crate) fn add_receiver(&self, layout: LayoutId, callee: Ref<Callee>) {
        let mut receivers = self.receivers.borrow_mut();
        // While a site has one receiver, only the site counts.
        if let [only] = &mut receivers[..] {
            only.count = self.run_count().max(1) as u32;
        }
        receivers.push(Receiver {
            layout,
            count: 1,
            callee,
        });
    }

    /// Notes the layout of a value that a test was given.
    pub(crate) fn note_subject(&self, layout: LayoutId) {
        let mut layouts = self.layouts.borrow_mut();
        if layouts.contains(&layout) {
            return;
        }
        if layouts.len() < MOST_LAYOUTS {
            layouts.push(layout);
        } else {
            self.note(Seen::MANY_LAYOUTS);
        }
    }

    /// Notes that a construction made `layout`, from parents with these.
    pub(crate) fn note_construction(&self, layout: LayoutId, parents: Vec<LayoutId>) {
        if self
            .made
            .replace(Some(layout))
            .is_some_and(|before| before != layout)
        {
            self.note(Seen::MANY_LAYOUTS);
        }
        self.layouts.replace(parents);
        self.tally.count_run();
    }

    pub(in crate::model) fn made_or(&self, make: impl FnOnce() -> LayoutId) -> LayoutId {
        let layout = self.made.get().unwrap_or_else(make);
        self.made.set(Some(layout));
        layout
    }

    pub(crate) fn set_turns_left(&self, turns: i32) {
        self.tally.count.set(turns);
    }

    pub(crate) fn loop_entry(&self) -> Option<LoopEntry> {
        self.loop_entry.get()
    }

    pub(crate) fn set_loop_entry(&self, entry: Option<LoopEntry>) {
        self.loop_entry.set(entry);
    }
}
