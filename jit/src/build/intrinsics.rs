//! Primitives: done in line where the runtime names an intrinsic, and called otherwise.
//!
//! In line, a primitive covers only its successful cases. Anything else fails a guard, and the
//! interpreter then runs the real primitive, which is the one place that says what is wrong.
//!
//! Each wrong guess about a site makes its next compilation more general:
//!
//! | wrong guesses | the primitive is |
//! |---|---|
//! | 0 | done in line, for the kinds of number that the site has seen |
//! | 1 | done in line on doubles, on any character, or by the table of types; or else called |
//! | 2 | called, and expected to succeed |
//! | more | called, and allowed to fail |

use super::Builder;
use crate::graph::{NodeId, Op, Type};
use gracejit_runtime::compiler::object::UNWINDING_HOME;
use gracejit_runtime::compiler::{Effect, Intrinsic, LayoutId, Primitive, Seen, Value};

pub const MOST_WRONG_GUESSES: u8 = 2;

impl Builder<'_> {
    /// `on_failure` is the instruction at which the method's fallback starts, if it has one.
    pub(super) fn primitive_instruction(
        &mut self,
        primitive: &'static Primitive,
        operands: &[NodeId],
        on_failure: Option<usize>,
    ) -> Option<NodeId> {
        let may_fail = self.has_seen(Seen::FAILURE) || self.wrong_guesses() > MOST_WRONG_GUESSES;
        let may_do_anything = primitive.effect == Effect::Control;
        match (primitive.intrinsic, on_failure) {
            (Some(Intrinsic::Attempt), _) => self.attempt(operands[0]),
            (Some(Intrinsic::Raise), _) => {
                let no_home = self.constant(Value::DONE);
                self.unwind_to(no_home, operands[0]);
                None
            }
            (Some(Intrinsic::Resume), _) if !may_fail => {
                let unwinding = self.guard_layout(operands[0], LayoutId::UNWINDING);
                self.unwind(Some(unwinding));
                None
            }
            (_, None) if may_fail || may_do_anything => self.perform(operands),
            // The runtime cannot tell compiled code that such a primitive wants its fallback.
            (_, Some(_)) if may_do_anything => {
                self.leave();
                None
            }
            (_, Some(fallback)) if self.is_bound_to_fail(primitive, operands) => {
                self.jump_to(fallback);
                None
            }
            (_, Some(fallback)) if may_fail => {
                self.primitive_or_fallback(primitive, operands, fallback)
            }
            _ => Some(self.primitive(primitive, operands)),
        }
    }

    /// Jumps to the fallback where the primitive fails, and carries on where it succeeds.
    fn primitive_or_fallback(
        &mut self,
        primitive: &'static Primitive,
        operands: &[NodeId],
        fallback: usize,
    ) -> Option<NodeId> {
        if let Some(succeeds) = self.condition_of_success(primitive, operands) {
            let fork = self.fork(succeeds);
            self.current = fork.if_false;
            self.jump_to(fallback);
            self.current = fork.if_true;
            return self.current.map(|_| self.primitive(primitive, operands));
        }
        let result = self.emit(Op::primitive(primitive, true), operands);
        let has_failed = self.is(result, Value::FAILED);
        self.jump_if(has_failed, fallback);
        Some(result)
    }

    /// Some failures are usual, and far cheaper to test for than to be told of: an index outside a
    /// list where `at(_)put(_)` is used to append, and a number that is appended to a string.
    fn condition_of_success(
        &mut self,
        primitive: &Primitive,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        match primitive.intrinsic.filter(|_| self.trusts_site())? {
            Intrinsic::ListAt | Intrinsic::ListAtPut => {
                Some(self.is_index_of(operands[1], operands[0]))
            }
            Intrinsic::StringAppend => {
                Some(self.emit(Op::HasLayout(LayoutId::STRING), &operands[1..]))
            }
            _ => None,
        }
    }

    /// Whether the argument is known to be of a kind that the primitive refuses, as a block is for
    /// `and`.
    pub(super) fn is_bound_to_fail(&self, primitive: &Primitive, operands: &[NodeId]) -> bool {
        use Intrinsic::*;
        let wanted = match primitive.intrinsic {
            Some(And | Or) => LayoutId::BOOLEAN,
            Some(Add | Subtract | Multiply | Divide) => LayoutId::NUMBER,
            Some(StringAppend) => LayoutId::STRING,
            _ => return false,
        };
        self.layout_of(operands[1])
            .is_some_and(|layout| layout != wanted)
    }

    /// A primitive that is expected to succeed.
    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> NodeId {
        let in_line = primitive
            .intrinsic
            .and_then(|intrinsic| match self.wrong_guesses() {
                0 => self.intrinsic(intrinsic, primitive, operands),
                1 => self.general_intrinsic(intrinsic, primitive, operands),
                _ => None,
            });
        in_line.unwrap_or_else(|| self.call_primitive(primitive, operands))
    }

    pub(super) fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> NodeId {
        let ty = primitive.result.map_or(Type::Any, Type::Layout);
        self.emit_as(Op::primitive(primitive, false), operands, ty)
    }

    /// Gives `None`, having added nothing that matters, where calling the primitive is as good.
    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        use Intrinsic::*;
        match intrinsic {
            Not | And | Or | Identical { .. } | HasLayout(_) | IsException | TypeMatches => {
                let bit = self.predicate(intrinsic, operands)?;
                Some(self.boolean(bit))
            }
            IdentityHash if !self.layout_of(operands[0])?.is_immediate() => {
                Some(self.cached_hash(operands[0], primitive))
            }
            NumberHash if !self.expects_int(operands, 0) => {
                Some(self.hash_of_any_number(operands[0], primitive))
            }
            BlockArity => {
                let arity = self.runtime.block_arity(self.layout_of(operands[0])?);
                Some(self.graph.word(arity.map_or(-1, |arity| arity as i64)))
            }
            Slot(layout, slot) => {
                let object = self.guard_layout(operands[0], layout);
                Some(self.load(object, layout, slot, Type::Any))
            }
            StringAt
            | StringOrd
            | StringFromCode
            | StringEqual { .. }
            | StringHash
            | StartsWith(_)
            | ChangeCase(_)
            | StringOrder(_) => self.string_intrinsic(intrinsic, primitive, operands),
            NewList | ListAt | ListAtPut | ListAddLast | ListRemoveFirst | ListRemoveLast
            | ListWatch | ListIsUnchanged | Size(LayoutId::LIST) => {
                self.list_intrinsic(intrinsic, primitive, operands)
            }
            _ => self
                .collection_intrinsic(intrinsic, operands)
                .or_else(|| self.number_intrinsic(intrinsic, operands)),
        }
    }

    /// The intrinsics that have a second form, which guesses less.
    fn general_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        use Intrinsic::*;
        match intrinsic {
            StringAt | StringOrd | StringFromCode | StringOrder(_) | StartsWith(_)
            | TypeMatches | NumberHash => self.intrinsic(intrinsic, primitive, operands),
            _ => self.number_intrinsic(intrinsic, operands),
        }
    }

    /// The bit of an intrinsic that answers a Boolean.
    fn predicate(&mut self, intrinsic: Intrinsic, operands: &[NodeId]) -> Option<NodeId> {
        use Intrinsic::*;
        Some(match intrinsic {
            Not => {
                let truth = self.truth(operands[0]);
                self.emit(Op::Not, &[truth])
            }
            And | Or => {
                let truths = [self.truth(operands[0]), self.truth(operands[1])];
                self.emit(if intrinsic == And { Op::And } else { Op::Or }, &truths)
            }
            Identical { negated } => {
                let bit = self.emit(Op::Identical, operands);
                self.negate_if(bit, negated)
            }
            HasLayout(layout) => self.emit(Op::HasLayout(layout), operands),
            IsException => {
                let unwinding = self.guard_layout(operands[0], LayoutId::UNWINDING);
                let home = self.load(unwinding, LayoutId::UNWINDING, UNWINDING_HOME, Type::Any);
                self.is(home, Value::DONE)
            }
            TypeMatches => self.type_matches(operands[0], operands[1]),
            _ => return None,
        })
    }

    /// The hash in an object's header, which the primitive computes the first time.
    pub(super) fn cached_hash(&mut self, object: NodeId, primitive: &'static Primitive) -> NodeId {
        let hash = self.emit(Op::HeaderHash, &[object]);
        let is_missing = self.is(hash, Value::int(0));
        let compute = |this: &mut Self| {
            Some(this.emit_as(Op::primitive(primitive, false), &[object], Type::Int))
        };
        self.choose(is_missing, compute, |_| Some(hash))
            .expect("both sides answer")
    }
}
