//! Requests, which become *inline caches*: tests of the receiver's layout, each followed by what
//! the request does for that layout.
//!
//! The interpreter's site has recorded the layouts that came, and how often. For `shape.area` at a
//! site that has mostly seen circles, and sometimes squares, the graph is:
//!
//! ```text
//! if shape has the layout of circles
//!     the code of circle.area, inlined or called
//! else
//!     guard that shape has the layout of squares
//!     the code of square.area, inlined or called
//! ```
//!
//! | the site has seen | the usual term | its last test |
//! |---|---|---|
//! | one layout | monomorphic | is a guard, and the only one |
//! | up to eight | polymorphic | is a guard, unless more are to be expected |
//! | more | megamorphic | falls back on the table that all sites of the selector share |
//!
//! This is *type feedback*, from Hölzle and Ungar, "Optimizing Dynamically-Dispatched Calls with
//! Run-Time Type Feedback" (1994). These functions give the result, or `None` if control never
//! comes back.

use super::intrinsics::MOST_WRONG_GUESSES;
use super::{Builder, Call, Verdict};
use crate::graph::{NodeId, Op};
use gracejit_runtime::compiler::{
    Callee, CodeRef, LayoutId, Receiver, Ref, Seen, Target, Value, primitives,
};
use std::cmp::Reverse;

/// A megamorphic site still tests in line for any layout that has this share of its requests.
const COMMON_SHARE: f32 = 0.25;

/// A site with this many layouts is expected to meet more, if there is any sign that there are
/// more.
const SEVERAL_LAYOUTS: usize = 3;

/// What to test for at a site.
struct InlineCache {
    /// The commonest first.
    entries: Vec<Receiver>,
    /// How many requests the site's entries have counted, with any that are left out here.
    total_count: f32,
    /// Other layouts are expected too, so they must not leave compiled code.
    is_open: bool,
}

impl Builder<'_> {
    /// `operands` are the receiver and then the arguments.
    pub(super) fn request(&mut self, operands: &[NodeId]) -> Option<NodeId> {
        // A receiver whose layout is known needs no test at all.
        if let Some(layout) = self.layout_of(operands[0]) {
            let callee = self.callee_for(layout, operands, &self.site().receivers());
            return self.dispatch(callee, layout, operands, 1.0);
        }
        let cache = self.plan_inline_cache();
        match cache.entries[..] {
            [only] if !cache.is_open => self.guarded_entry(&cache, only, operands),
            _ if let Some(slot) = self.slot_read_by_all(&cache) => {
                let layouts: Vec<LayoutId> =
                    cache.entries.iter().map(|entry| entry.layout).collect();
                Some(self.load_shared_field(operands[0], &layouts, slot))
            }
            _ => self.chain_of_tests(&cache, operands),
        }
    }

    /// Classes that inherit a field have it in the same slot. To read that needs no branch on which
    /// of them the receiver is, which the processor could seldom predict.
    fn slot_read_by_all(&self, cache: &InlineCache) -> Option<usize> {
        if cache.is_open || self.has_seen(Seen::FAILURE) {
            return None;
        }
        let slot_read_by = |entry: &Receiver| match entry.callee.target() {
            Target::Read { slot, .. } if !entry.layout.is_built_in() => Some(slot as usize),
            _ => None,
        };
        let slot = slot_read_by(cache.entries.first()?)?;
        let mut entries = cache.entries.iter();
        entries
            .all(|entry| slot_read_by(entry) == Some(slot))
            .then_some(slot)
    }

    fn plan_inline_cache(&mut self) -> InlineCache {
        let request = self.runtime.request_at(self.here());
        let site = self.site();
        let mut entries = site.receivers();
        entries.sort_by_key(|entry| Reverse(entry.count));
        let total_count = count_of(&entries).max(1.0);
        let is_megamorphic = site.has_seen(Seen::MANY_LAYOUTS);
        // To compile the whole method again for each new class would cost far more than the table.
        let is_growing = entries.len() >= SEVERAL_LAYOUTS
            && (site.has_seen(Seen::LATE_LAYOUT) || request.is_megamorphic_somewhere());
        let is_open = is_megamorphic || is_growing || entries.is_empty() || !self.trusts_site();
        if is_megamorphic {
            let least_count = COMMON_SHARE * total_count.max(site.run_count() as f32);
            entries.retain(|entry| entry.count as f32 >= least_count);
        }
        InlineCache {
            entries,
            total_count,
            is_open,
        }
    }

    fn chain_of_tests(&mut self, cache: &InlineCache, operands: &[NodeId]) -> Option<NodeId> {
        let mut alternatives = self.begin_alternatives();
        // In a closed cache, the last entry is all that is left when the other tests have failed.
        let tested_count = cache.entries.len() - usize::from(!cache.is_open);
        for (index, &entry) in cache.entries[..tested_count].iter().enumerate() {
            let has_layout = self.emit(Op::HasLayout(entry.layout), &operands[..1]);
            if entry.count as f32 * 2.0 >= count_of(&cache.entries[index..]) {
                self.mark_likely(has_layout);
            }
            let fork = self.fork(has_layout);
            self.alternative(&mut alternatives, fork.if_true, |this| {
                let receiver = this.refine(operands[0], entry.layout);
                this.cache_entry(cache, entry, receiver, operands)
            });
            self.current = fork.if_false;
        }
        self.alternative(&mut alternatives, self.current, |this| {
            match cache.entries.get(tested_count) {
                Some(&last) => this.guarded_entry(cache, last, operands),
                None => {
                    if tested_count > 0 && !this.has_seen(Seen::MANY_LAYOUTS) {
                        this.mark_cold();
                    }
                    this.call_through_table(operands)
                }
            }
        });
        self.merge_alternatives(alternatives)
    }

    fn guarded_entry(
        &mut self,
        cache: &InlineCache,
        entry: Receiver,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        let receiver = self.guard_layout(operands[0], entry.layout);
        self.cache_entry(cache, entry, receiver, operands)
    }

    /// `receiver` is the first operand, now known to have the entry's layout.
    fn cache_entry(
        &mut self,
        cache: &InlineCache,
        entry: Receiver,
        receiver: NodeId,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        let operands = [&[receiver], &operands[1..]].concat();
        let callee = self.callee_for(entry.layout, &operands, &cache.entries);
        self.dispatch(
            callee,
            entry.layout,
            &operands,
            entry.count as f32 / cache.total_count,
        )
    }

    /// Finds the callee at run time, in the request's table, by the receiver's layout.
    fn call_through_table(&mut self, operands: &[NodeId]) -> Option<NodeId> {
        let request = self.runtime.request_at(self.here());
        self.note_decision(
            None,
            Verdict::Refused("receivers of other classes are looked up in a table"),
        );
        self.cached_requests.push(Call {
            of: request,
            input_count: operands.len(),
        });
        self.call(Op::CallCached(request), operands)
    }

    /// The site's callee is the copy of the method for the first block that it passed. If another
    /// is being passed here, the copy for that very block is better, provided that it has run and
    /// so has feedback.
    fn callee_for(
        &mut self,
        layout: LayoutId,
        operands: &[NodeId],
        entries: &[Receiver],
    ) -> Ref<Callee> {
        let request = self.runtime.request_at(self.here());
        let arguments: Vec<LayoutId> = operands[1..]
            .iter()
            .filter_map(|&argument| self.layout_of(argument))
            .collect();
        let Some(cached) = entries.iter().find(|entry| entry.layout == layout) else {
            return self.runtime.callee(layout, request, &arguments);
        };
        if arguments
            .iter()
            .any(|&argument| self.runtime.block_arity(argument).is_some())
        {
            let split = self.runtime.callee(layout, request, &arguments);
            if matches!(split.target(), Target::Code(code) if code.has_run(0)) {
                return split;
            }
        }
        cached.callee
    }

    /// Does what the request does for `layout`. `share` is the part of the site's requests that
    /// come this way.
    fn dispatch(
        &mut self,
        callee: Ref<Callee>,
        layout: LayoutId,
        operands: &[NodeId],
        share: f32,
    ) -> Option<NodeId> {
        let has_failed = self.has_seen(Seen::FAILURE);
        match callee.target() {
            Target::Code(code) => self.call_code(code, operands, share),
            Target::Primitive { id, fallback } => {
                let primitive = primitives::with_id(id);
                // The fallback's code begins by trying the primitive, so it covers both outcomes.
                if has_failed || self.is_bound_to_fail(primitive, operands) {
                    self.call_code(fallback, operands, share)
                } else if self.wrong_guesses() > MOST_WRONG_GUESSES {
                    self.call_directly(fallback.as_callee(), operands)
                } else {
                    Some(self.primitive(primitive, operands))
                }
            }
            Target::Answer(value) => Some(self.constant(value)),
            // A program that reads uninitialised fields, and catches the exception, would fail a
            // guard each time.
            Target::Read { .. } if has_failed => self.call_directly(callee, operands),
            Target::Read { slot, .. } => {
                let value = self.load_field(operands[0], layout, slot as usize);
                self.guard_initialised(value);
                Some(value)
            }
            Target::Write { slot, .. } => {
                self.store_field(operands[0], layout, slot as usize, operands[1]);
                Some(self.constant(Value::DONE))
            }
            Target::Refuse(_) => self.call_directly(callee, operands),
        }
    }

    /// Inlines the code if that is worthwhile, and otherwise calls it.
    pub(super) fn call_code(
        &mut self,
        code: CodeRef,
        inputs: &[NodeId],
        share: f32,
    ) -> Option<NodeId> {
        let frequency = self.site_frequency() * share;
        if !self.should_inline(code, inputs, frequency) {
            return self.call_directly(code.as_callee(), inputs);
        }
        let caller = self.origin();
        self.push_activation(code, Some(caller), frequency);
        for (register, &input) in self.top().registers.iter_mut().zip(inputs) {
            *register = Some(input);
        }
        self.walk(0..code.sites().len());
        self.pop_activation()
    }

    fn call_directly(&mut self, callee: Ref<Callee>, inputs: &[NodeId]) -> Option<NodeId> {
        self.callees.push(Call {
            of: callee,
            input_count: inputs.len(),
        });
        self.call(Op::Call(callee), inputs)
    }

    /// Has the runtime perform the current instruction.
    pub(super) fn perform(&mut self, operands: &[NodeId]) -> Option<NodeId> {
        self.call(Op::Perform, operands)
    }
}

fn count_of(entries: &[Receiver]) -> f32 {
    entries.iter().map(|entry| entry.count as f32).sum()
}
