//! Tests against structural types, as annotations and patterns make them.
//!
//! Whether a value has a type depends only on its layout. So the test is decided now for each
//! layout that the site has seen. If there have been too many, or the type is not known until run
//! time, as a type parameter is not, then the answer is looked up in the runtime's table.

use super::Builder;
use crate::graph::{NodeId, Op, Type};
use gracejit_runtime::compiler::object::TYPE_SHAPE;
use gracejit_runtime::compiler::{LayoutId, Seen, ShapeId};

impl Builder<'_> {
    /// The bit that says whether `value` has the type `pattern`.
    pub(super) fn type_matches(&mut self, pattern: NodeId, value: NodeId) -> NodeId {
        // With one checkpoint before them all, a chain of such tests can become a jump table.
        self.checkpoint();
        let known = self.graph.as_value(pattern);
        let shape = known.and_then(|known| self.runtime.shape_of_type(known));
        let decided = shape.and_then(|shape| self.decide_now(shape, value));
        decided.unwrap_or_else(|| {
            shape
                .into_iter()
                .for_each(|shape| self.note_verdicts(shape));
            self.look_up(pattern, value)
        })
    }

    /// The passes cannot ask the runtime, so the graph is given what that knows so far.
    fn note_verdicts(&mut self, shape: ShapeId) {
        let constant = self.graph.value(shape.as_value());
        let verdicts = self.graph.verdicts.entry(constant);
        verdicts.or_insert_with(|| self.runtime.verdicts(shape).collect());
    }

    fn decide_now(&mut self, shape: ShapeId, value: NodeId) -> Option<NodeId> {
        if self.runtime.is_universal(shape) {
            return Some(self.graph.bit(true));
        }
        let mut layouts = match self.layout_of(value) {
            Some(known) => vec![known],
            None if self.has_seen(Seen::MANY_LAYOUTS) || !self.trusts_site() => return None,
            None => self.site().layouts(),
        };
        // Those that pass come first, so that the others are told apart only on the path that
        // fails.
        layouts.sort_by_cached_key(|&layout| (!self.runtime.conforms(layout, shape), layout));
        self.verdict(value, shape, &layouts)
    }

    fn look_up(&mut self, pattern: NodeId, value: NodeId) -> NodeId {
        let pattern = self.guard_layout(pattern, LayoutId::TYPE);
        let shape = self.load(pattern, LayoutId::TYPE, TYPE_SHAPE, Type::Int);
        let value = self.guard_only_layout(value);
        let layout = self.emit(Op::LayoutOf, &[value]);
        self.emit(Op::Conforms, &[shape, layout])
    }

    /// Guesses that a site which has seen one layout will see no other. That fixes the row of the
    /// table, and spares later code its own guard.
    fn guard_only_layout(&mut self, value: NodeId) -> NodeId {
        if self.layout_of(value).is_some()
            || self.has_seen(Seen::MANY_LAYOUTS)
            || !self.trusts_site()
        {
            return value;
        }
        match self.site().layouts()[..] {
            [only] if self.expects_small_integer(value, only) => self.guard_int(value),
            [only] => self.guard_layout(value, only),
            _ => value,
        }
    }

    /// Testing for a small integer is cheaper than for any number, and spares later arithmetic its
    /// guard.
    fn expects_small_integer(&self, value: NodeId, layout: LayoutId) -> bool {
        layout == LayoutId::NUMBER
            && self.layout_of(value).is_none()
            && !self.has_seen(Seen::FLOAT_RIGHT)
    }

    /// The bit that says whether `value`, which is expected to have one of `layouts`, has the
    /// shape.
    fn verdict(&mut self, value: NodeId, shape: ShapeId, layouts: &[LayoutId]) -> Option<NodeId> {
        let (&layout, others) = layouts.split_first()?;
        let verdict = self.runtime.conforms(layout, shape);
        let verdict = self.graph.bit(verdict);
        let expects_int = self.expects_small_integer(value, layout);
        if others.is_empty() {
            let guard = if expects_int {
                Op::GuardInt
            } else {
                Op::GuardLayout(layout)
            };
            self.emit(guard, &[value]);
            return Some(verdict);
        }
        let test = if expects_int {
            Op::IsInt
        } else {
            Op::HasLayout(layout)
        };
        let has_it = self.emit(test, &[value]);
        self.choose(
            has_it,
            |_| Some(verdict),
            |this| this.verdict(value, shape, others),
        )
    }
}
