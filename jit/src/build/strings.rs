//! Strings in line. There is one string for each character, so scanning text is integer work.
//!
//! A site is first guessed to see only Latin-1. Once that guess has been wrong it takes characters
//! of either width.

use super::Builder;
use crate::graph::{IntOp, NodeId, Op, Type};
use gracejit_runtime::compiler::string::{
    BUFFER, LENGTH, SHARED_CHARACTERS, SHORTEST_SLICE, START,
};
use gracejit_runtime::compiler::{
    CharacterTable, Comparison, Intrinsic, LayoutId, Primitive, Value,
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
                self.equal(string, operands[1], negated, primitive)
            }
            Intrinsic::StringOrder(comparison) => {
                self.order(string, operands[1], comparison, primitive)
            }
            _ => None,
        }
    }

    fn length(&mut self, string: NodeId) -> NodeId {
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
        let mut buffer = self.load(string, STRING, BUFFER, Type::Object);
        let mut load = Op::LoadAnyCharacter;
        if self.expects_latin_1() {
            buffer = self.guard_layout(buffer, LayoutId::NARROW_BUFFER);
            load = Op::LoadCharacter;
        }
        let start = self.load(string, STRING, START, Type::Int);
        let position = self.emit(Op::Int(IntOp::Add), &[start, offset]);
        self.emit(load, &[buffer, position])
    }

    fn first_code(&mut self, string: NodeId) -> NodeId {
        let zero = self.graph.word(0);
        let length = self.length(string);
        let offset = self.emit(Op::GuardIndex, &[zero, length]);
        self.code_at(string, offset)
    }

    /// The code of a string that is known to be the one string of its character.
    fn known_code(&mut self, string: NodeId) -> Option<NodeId> {
        let string = self.graph.root(string);
        if matches!(self.graph[string].op, Op::Character | Op::AnyCharacter) {
            return Some(self.graph[string].arguments[0]);
        }
        let code = self.runtime.shared_code(self.graph.as_value(string)?)?;
        Some(self.graph.word(code.into()))
    }

    /// The characters of a constant that is short and narrow.
    fn short_constant(&self, string: NodeId) -> Option<Vec<u8>> {
        self.runtime
            .narrow_text(self.graph.as_value(string)?, SHORTEST_SLICE)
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

    /// `left` is a string, and `right` may be anything.
    fn equal(
        &mut self,
        left: NodeId,
        right: NodeId,
        negated: bool,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let bit = match (self.known_code(left), self.known_code(right)) {
            (Some(left), Some(right)) => {
                self.emit(Op::CompareInts(Comparison::Equal), &[left, right])
            }
            // Nothing equals a character but that very string.
            (Some(_), None) | (None, Some(_)) => self.emit(Op::Same, &[left, right]),
            _ if let Some(text) = self.short_constant(left) => self.equals_text(right, &text)?,
            _ if let Some(text) = self.short_constant(right) => self.equals_text(left, &text)?,
            _ => return self.equal_unknown(left, right, negated, primitive),
        };
        let bit = self.negate_if(bit, negated);
        Some(self.boolean(bit))
    }

    /// Calls the primitive only for two different strings of one length.
    fn equal_unknown(
        &mut self,
        left: NodeId,
        right: NodeId,
        negated: bool,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let equal = |this: &mut Self| Some(this.constant(Value::boolean(!negated)));
        let unequal = |this: &mut Self| Some(this.constant(Value::boolean(negated)));
        let if_string = |this: &mut Self| {
            let right = this.refine(right, STRING);
            let lengths = [this.length(left), this.length(right)];
            let have_one_length = this.emit(Op::Same, &lengths);
            this.choose(
                have_one_length,
                |this| Some(this.call_primitive(primitive, &[left, right])),
                unequal,
            )
        };
        let if_distinct = |this: &mut Self| {
            let is_string = this.emit(Op::HasLayout(STRING), &[right]);
            this.choose(is_string, if_string, unequal)
        };
        let are_same = self.emit(Op::Same, &[left, right]);
        self.choose(are_same, equal, if_distinct)
    }

    /// The bit that says whether a value is this short text.
    fn equals_text(&mut self, value: NodeId, text: &[u8]) -> Option<NodeId> {
        let unequal = |this: &mut Self| Some(this.graph.bit(false));
        let if_string = |this: &mut Self| {
            let string = this.refine(value, STRING);
            let length = this.length(string);
            let wanted = this.graph.word(text.len() as i64);
            let has_length = this.emit(Op::CompareInts(Comparison::Equal), &[length, wanted]);
            this.choose(
                has_length,
                |this| Some(this.has_characters(string, length, text)),
                unequal,
            )
        };
        let is_string = self.emit(Op::HasLayout(STRING), &[value]);
        self.choose(is_string, if_string, unequal)
    }

    /// Compares a string of the text's length with it, eight characters at a time. Being short, the
    /// string starts at the start of its buffer.
    fn has_characters(&mut self, string: NodeId, length: NodeId, text: &[u8]) -> NodeId {
        let buffer = self.load(string, STRING, BUFFER, Type::Object);
        // A wide buffer is at least as long, so reading it is safe, and its answer is ignored.
        let mut are_equal = self.emit(Op::HasLayout(LayoutId::NARROW_BUFFER), &[buffer]);
        // This ties the loads to the branch on the length, above which they must not be moved.
        let length = self.emit_as(Op::Refine, &[length], Type::Word);
        for (index, chunk) in (0..).zip(text.chunks(8)) {
            let word = self.emit(Op::LoadText(index), &[buffer, length]);
            // Shifting drops the bytes beyond the string's end.
            let spare_bits = 64 - 8 * chunk.len() as i64;
            let found = self.with_constant(IntOp::ShiftLeft, word, spare_bits);
            let wanted = chunk
                .iter()
                .rev()
                .fold(0, |word, &byte| word << 8 | i64::from(byte));
            let wanted = self.graph.word(wanted << spare_bits);
            let is_equal = self.emit(Op::CompareInts(Comparison::Equal), &[found, wanted]);
            are_equal = self.emit(Op::And, &[are_equal, is_equal]);
        }
        are_equal
    }

    /// A comparison with one character is expected to be of one character, as in `c >= "0"`.
    fn order(
        &mut self,
        left: NodeId,
        right: NodeId,
        comparison: Comparison,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let known = [self.known_code(left), self.known_code(right)];
        let right = self.guard_layout(right, STRING);
        let unknown = match known {
            [None, None] => return None,
            [None, Some(_)] => left,
            _ => right,
        };
        let length = match known {
            [Some(_), Some(_)] => self.graph.word(1),
            _ => self.length(unknown),
        };
        let by_codes = |this: &mut Self| {
            let codes = known.map(|code| code.unwrap_or_else(|| this.first_code(unknown)));
            let bit = this.emit(Op::CompareInts(comparison), &codes);
            Some(this.boolean(bit))
        };
        let is_single = self.is(length, Value::int(1));
        self.choose(is_single, by_codes, |this| {
            Some(this.call_primitive(primitive, &[left, right]))
        })
    }
}
