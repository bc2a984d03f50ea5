//! Strings in line. There is one string for each Latin-1 character, so scanning text is integer work.

use super::Builder;
use crate::graph::{NodeId, Op, Type};
use gracejit_runtime::Value;
use gracejit_runtime::layout::LayoutId;
use gracejit_runtime::primitives::{Comparison, Intrinsic, Primitive};
use gracejit_runtime::string::{BUFFER, Characters, LENGTH, Str};

const STRING: LayoutId = LayoutId::STRING;

impl Builder<'_> {
    pub(super) fn string_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        if intrinsic == Intrinsic::StringFromCode {
            let (code, count) = (self.whole(operands[0], false), self.graph.word(256));
            let code = self.emit(Op::GuardIndex, &[code, count]);
            return Some(self.emit(Op::Character, &[code]));
        }
        let string = self.guard_layout(operands[0], STRING);
        match intrinsic {
            Intrinsic::StringAt => {
                let length = self.load(string, STRING, LENGTH, Type::Int);
                let offset = self.offset(operands[1], 1, length);
                let code = self.code_at(string, offset);
                Some(self.emit(Op::Character, &[code]))
            }
            Intrinsic::StringOrd => {
                Some(self.character_code(string).unwrap_or_else(|| self.first_code(string)))
            }
            Intrinsic::StringHash => Some(self.cached_hash(string, primitive)),
            Intrinsic::StringEqual { negated } => self.equal(string, operands[1], negated, primitive),
            Intrinsic::StringOrder(comparison) => self.order(string, operands[1], comparison, primitive),
            _ => None,
        }
    }

    fn code_at(&mut self, string: NodeId, offset: NodeId) -> NodeId {
        let buffer = self.load(string, STRING, BUFFER, Type::Any);
        let buffer = self.guard_layout(buffer, LayoutId::NARROW_BUFFER);
        self.emit(Op::LoadCharacter, &[buffer, offset])
    }

    fn first_code(&mut self, string: NodeId) -> NodeId {
        let (zero, length) = (self.graph.word(0), self.load(string, STRING, LENGTH, Type::Int));
        let offset = self.emit(Op::GuardIndex, &[zero, length]);
        self.code_at(string, offset)
    }

    /// The code of a string that is known to be one Latin-1 character.
    fn character_code(&mut self, string: NodeId) -> Option<NodeId> {
        let string = self.graph.root(string);
        if self.graph[string].op == Op::Character {
            return Some(self.graph[string].arguments[0]);
        }
        let Characters::Narrow(&[code]) = Str::of(self.graph.as_value(string)?)?.characters() else {
            return None;
        };
        Some(self.graph.word(code.into()))
    }

    fn equal(
        &mut self,
        left: NodeId,
        right: NodeId,
        negated: bool,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let bit = match (self.character_code(left), self.character_code(right)) {
            (Some(left), Some(right)) => self.emit(Op::CompareInts(Comparison::Equal), &[left, right]),
            (Some(_), None) | (None, Some(_)) => self.emit(Op::Same, &[left, right]),
            (None, None) => {
                let answer = |this: &mut Self, are_equal: bool| {
                    Some(this.constant(Value::boolean(are_equal != negated)))
                };
                let compare_lengths = |this: &mut Self| {
                    let right = this.refine(right, STRING);
                    let lengths = [left, right].map(|string| this.load(string, STRING, LENGTH, Type::Int));
                    let are_alike = this.emit(Op::Same, &lengths);
                    this.choose(
                        are_alike,
                        |this| Some(this.call_primitive(primitive, &[left, right])),
                        |this| answer(this, false),
                    )
                };
                let compare = |this: &mut Self| {
                    let is_string = this.emit(Op::HasLayout(STRING), &[right]);
                    this.choose(is_string, compare_lengths, |this| answer(this, false))
                };
                let are_same = self.emit(Op::Same, &[left, right]);
                return self.choose(are_same, |this| answer(this, true), compare);
            }
        };
        Some(self.boolean(bit, negated))
    }

    /// A comparison with one character is expected to be of one character, as in `c >= "0"`.
    fn order(
        &mut self,
        left: NodeId,
        right: NodeId,
        comparison: Comparison,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let known = [self.character_code(left), self.character_code(right)];
        let right = self.guard_layout(right, STRING);
        let unknown = match known {
            [None, None] => return None,
            [None, Some(_)] => left,
            _ => right,
        };
        let length = match known {
            [Some(_), Some(_)] => self.graph.word(1),
            _ => self.load(unknown, STRING, LENGTH, Type::Int),
        };
        let by_codes = |this: &mut Self| {
            let codes = known.map(|code| code.unwrap_or_else(|| this.first_code(unknown)));
            let bit = this.emit(Op::CompareInts(comparison), &codes);
            Some(this.boolean(bit, false))
        };
        let is_single = self.is(length, Value::int(1));
        self.choose(is_single, by_codes, |this| Some(this.call_primitive(primitive, &[left, right])))
    }
}
