//! Compares strings in line: single characters by their codes, and short strings by their keys.
//!
//! `graph/texts.rs` says what a key is. The primitive is called only where the keys cannot tell.

use super::Builder;
use crate::graph::{IntOp, KEY_LENGTH, LENGTH_MASK, NodeId, Op, text_key};
use gracejit_runtime::compiler::string::SHORTEST_SLICE;
use gracejit_runtime::compiler::{Comparison, LayoutId, Primitive, Value};

const EQUAL: Op = Op::CompareInts(Comparison::Equal);

impl Builder<'_> {
    /// `left` is a string, and `right` may be anything.
    pub(super) fn equal_strings(
        &mut self,
        left: NodeId,
        right: NodeId,
        negated: bool,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        // With one checkpoint before them all, a chain of such tests can become a jump table.
        self.checkpoint();
        let keys = [self.constant_key(left), self.constant_key(right)];
        let bit = match ([self.known_code(left), self.known_code(right)], keys) {
            ([Some(left), Some(right)], _) => self.emit(EQUAL, &[left, right]),
            // Nothing equals a character but that very string.
            ([Some(_), _] | [_, Some(_)], _) => self.emit(Op::Same, &[left, right]),
            (_, [Some(key), _]) => self.equals_constant(right, left, key),
            (_, [_, Some(key)]) => self.equals_constant(left, right, key),
            _ => return self.equal_unknown(left, right, negated, primitive),
        };
        let bit = self.negate_if(bit, negated);
        Some(self.boolean(bit))
    }

    /// The key of a constant that has one. The graph is then given its text.
    fn constant_key(&mut self, string: NodeId) -> Option<i64> {
        let text = self
            .runtime
            .narrow_text(self.graph.as_value(string)?, SHORTEST_SLICE)?;
        if text.is_empty() {
            return None;
        }
        let key = text_key(&text);
        self.graph.texts.insert(string, text);
        Some(key)
    }

    fn equals_constant(&mut self, value: NodeId, constant: NodeId, constant_key: i64) -> NodeId {
        let key = self.emit(Op::TextKey, &[value]);
        if self.graph.texts[&constant].len() > KEY_LENGTH {
            return self.emit(Op::EqualsText, &[key, value, constant]);
        }
        let wanted = self.graph.word(constant_key);
        self.emit(EQUAL, &[key, wanted])
    }

    fn equal_unknown(
        &mut self,
        left: NodeId,
        right: NodeId,
        negated: bool,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let equal = |this: &mut Self| Some(this.constant(Value::boolean(!negated)));
        let unequal = |this: &mut Self| Some(this.constant(Value::boolean(negated)));
        let comparison = if negated {
            Comparison::NotEqual
        } else {
            Comparison::Equal
        };
        let if_string = |this: &mut Self| {
            let right = this.refine(right, LayoutId::STRING);
            let lengths = [this.length(left), this.length(right)];
            let have_one_length = this.emit(Op::Same, &lengths);
            let by_keys =
                |this: &mut Self| this.compare_by_keys(comparison, [left, right], primitive);
            this.choose(have_one_length, by_keys, unequal)
        };
        let if_distinct = |this: &mut Self| {
            let is_string = this.emit(Op::HasLayout(LayoutId::STRING), &[right]);
            this.choose(is_string, if_string, unequal)
        };
        let are_same = self.emit(Op::Same, &[left, right]);
        self.choose(are_same, equal, if_distinct)
    }

    fn compare_by_keys(
        &mut self,
        comparison: Comparison,
        strings: [NodeId; 2],
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let keys = strings.map(|string| self.emit(Op::TextKey, &[string]));
        let zero = self.graph.word(0);
        let exist = keys.map(|key| self.emit(Op::CompareInts(Comparison::NotEqual), &[key, zero]));
        let both_exist = self.emit(Op::And, &exist);

        let differ = self.emit(Op::CompareInts(Comparison::NotEqual), &keys);
        let length = self.with_constant(IntOp::And, keys[0], LENGTH_MASK);
        let longest = self.graph.word(KEY_LENGTH as i64);
        let is_whole_text = self.emit(Op::CompareInts(Comparison::LessOrEqual), &[length, longest]);
        let say_enough = self.emit(Op::Or, &[differ, is_whole_text]);

        let keys_decide = self.emit(Op::And, &[both_exist, say_enough]);
        let by_keys = |this: &mut Self| {
            let bit = this.emit(Op::CompareInts(comparison), &keys);
            Some(this.boolean(bit))
        };
        self.choose(keys_decide, by_keys, |this| {
            Some(this.call_primitive(primitive, &strings))
        })
    }

    /// A comparison with one character is expected to be of one character, as in `c >= "0"`.
    pub(super) fn order_strings(
        &mut self,
        left: NodeId,
        right: NodeId,
        comparison: Comparison,
        primitive: &'static Primitive,
    ) -> Option<NodeId> {
        let known = [self.known_code(left), self.known_code(right)];
        let right = self.guard_layout(right, LayoutId::STRING);
        let unknown = match known {
            [None, None] => return self.compare_by_keys(comparison, [left, right], primitive),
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
