//! Strings in line. There is one string for each character, so scanning text is integer work.
//!
//! A site is first guessed to see only Latin-1. Once that guess has been wrong it takes characters
//! of either width.

use super::Builder;
use crate::graph::{IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::string::{BUFFER, LENGTH, SHARED_CHARACTERS, START};
use gracejit_runtime::compiler::{
    CharacterTable, Comparison, Intrinsic, LayoutId, Primitive, Seen, Value,
};

const STRING: LayoutId = LayoutId::STRING;
const ASCII_COUNT: i64 = 128;
const LATIN_1_COUNT: i64 = 256;
/// From here on, not every number is the code of a character.
const FIRST_SURROGATE: i64 = 0xd800;

impl Builder<'_> {
    pub(super) fn string_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        primitive: &'static Primitive,
        operands: &[NodeId],
    ) -> Option<NodeId> {
        if intrinsic == Intrinsic::StringFromCode {
            let code = self.guard_int(operands[0]);
            return Some(if self.expects_latin_1() {
                self.character_below(LATIN_1_COUNT, Op::Character, code)
            } else {
                self.character_below(FIRST_SURROGATE, Op::AnyCharacter, code)
            });
        }
        let string = self.guard_layout(operands[0], STRING);
        match intrinsic {
            Intrinsic::StringAt => {
                let length = self.length(string);
                let offset = self.offset(operands[1], 1, length);
                let code = self.code_at(string, offset);
                Some(if self.expects_latin_1() {
                    self.emit(Op::Character, &[code])
                } else {
                    self.character_below(SHARED_CHARACTERS as i64, Op::AnyCharacter, code)
                })
            }
            Intrinsic::StringOrd => Some(
                self.known_code(string)
                    .unwrap_or_else(|| self.first_code(string)),
            ),
            Intrinsic::StartsWith(class) => self.starts_with(string, class, primitive),
            Intrinsic::ChangeCase(case) => self.change_case(string, case, primitive),
            Intrinsic::StringHash => Some(self.cached_hash(string, primitive)),
            Intrinsic::StringEqual { negated } => {
                self.equal_strings(string, operands[1], negated, primitive)
            }
            Intrinsic::StringOrder(comparison) => {
                self.order_strings(string, operands[1], comparison, primitive)
            }
            _ => None,
        }
    }

    pub(super) fn length(&mut self, string: NodeId) -> NodeId {
        self.load(string, STRING, LENGTH, Type::Int)
    }

    fn expects_latin_1(&self) -> bool {
        self.trusts_site()
    }

    /// The string that `op` makes of a code, which must be below `limit`.
    fn character_below(&mut self, limit: i64, op: Op, code: NodeId) -> NodeId {
        let limit = self.graph.word(limit);
        let code = self.emit(Op::GuardIndex, &[code, limit]);
        self.emit(op, &[code])
    }

    fn code_at(&mut self, string: NodeId, offset: NodeId) -> NodeId {
        let mut buffer = match self.trusts_site() && !self.has_seen(Seen::ROPE) {
            // The guard on its layout that follows rules out a rope too.
            true => self.load(string, STRING, BUFFER, Type::Object),
            false => self.emit(Op::FlatBuffer, &[string]),
        };
        let mut load = Op::LoadAnyCharacter;
        if self.expects_latin_1() {
            buffer = self.guard_layout(buffer, LayoutId::NARROW_BUFFER);
            load = Op::LoadCharacter;
        }
        let start = self.load(string, STRING, START, Type::Int);
        let position = self.emit(Op::Int(IntOp::Add), &[start, offset]);
        self.emit(load, &[buffer, position])
    }

    pub(super) fn first_code(&mut self, string: NodeId) -> NodeId {
        let zero = self.graph.word(0);
        let length = self.length(string);
        let offset = self.emit(Op::GuardIndex, &[zero, length]);
        self.code_at(string, offset)
    }

    /// The code of a string that is known to be the one string of its character.
    pub(super) fn known_code(&mut self, string: NodeId) -> Option<NodeId> {
        let string = self.graph.root(string);
        if matches!(self.graph[string].op, Op::Character | Op::AnyCharacter) {
            return Some(self.graph[string].arguments[0]);
        }
        let code = self.runtime.shared_code(self.graph.as_value(string)?)?;
        Some(self.graph.word(code.into()))
    }

    /// Builds `usual` for a code below `limit`, and otherwise calls the primitive on the string.
    fn by_table(
        &mut self,
        string: NodeId,
        limit: i64,
        primitive: &'static Primitive,
        usual: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> Option<NodeId> {
        let code = self
            .known_code(string)
            .unwrap_or_else(|| self.first_code(string));
        let limit = self.graph.word(limit);
        let is_in_table = self.emit(Op::CompareInts(Comparison::Less), &[code, limit]);
        self.mark_likely(is_in_table);
        let look_up = |this: &mut Self| {
            // The guard cannot fail. It holds the look-up below the branch.
            let code = this.emit(Op::GuardIndex, &[code, limit]);
            Some(usual(this, code))
        };
        self.choose(is_in_table, look_up, |this| {
            Some(this.call_primitive(primitive, &[string]))
        })
    }

    /// The bit that says whether a string has this length.
    fn has_length(&mut self, string: NodeId, wanted: i32) -> NodeId {
        let length = match self.known_code(string) {
            Some(_) => self.graph.word(1),
            None => self.length(string),
        };
        self.is(length, Value::int(wanted))
    }

    fn starts_with(
        &mut self,
        string: NodeId,
        class: CharacterTable,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let is_in_class = |this: &mut Self, code| {
            let entry = this.emit(Op::LookUp(class), &[code]);
            let bit = this.is(entry, Value::int(1));
            this.boolean(bit)
        };
        let is_empty = self.has_length(string, 0);
        self.choose(
            is_empty,
            |this| Some(this.constant(Value::FALSE)),
            |this| this.by_table(string, LATIN_1_COUNT, primitive, is_in_class),
        )
    }

    /// Only a single character is done in line.
    fn change_case(
        &mut self,
        string: NodeId,
        case: CharacterTable,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let changed = |this: &mut Self, code| {
            let code = this.emit(Op::LookUp(case), &[code]);
            this.emit(Op::Character, &[code])
        };
        let is_single = self.has_length(string, 1);
        self.choose(
            is_single,
            |this| this.by_table(string, ASCII_COUNT, primitive, changed),
            |this| Some(this.call_primitive(primitive, &[string])),
        )
    }
}
