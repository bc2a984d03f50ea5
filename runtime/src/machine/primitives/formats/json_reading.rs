//! Reads JSON. `serde_json` parses, and each thing that it finds becomes a Grace value at once.

use super::building::{Builder, Unfinished};
use super::source::{self, Failure};
use crate::machine::primitives::{Answer, number};
use crate::machine::{Fault, Vm};
use crate::memory::Value;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;

/// After those of a source, the operands are the value of `null` and the limit on nesting.
pub fn read(vm: &mut Vm, operands: &[Value]) -> Answer {
    let deepest = number(operands[4])? as usize;
    source::read(vm, operands, operands[3], |builder, text| {
        let mut reader = Reader {
            builder,
            depth: 0,
            deepest,
            fault: None,
        };
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.disable_recursion_limit();
        let outcome = (&mut reader).deserialize(&mut parser);
        let outcome = outcome.and_then(|value| parser.end().map(|()| value));
        outcome.map_err(|error| match reader.fault {
            Some(fault) => Failure::Machine(fault),
            None => malformed(text, &error),
        })
    })
}

struct Reader<'a, 'vm> {
    builder: &'a mut Builder<'vm>,
    depth: usize,
    deepest: usize,
    /// The parser's own errors cannot carry one of these, so it waits here meanwhile.
    fault: Option<Fault>,
}

impl Reader<'_, '_> {
    #[inline]
    fn pass_on<T, E: de::Error>(&mut self, outcome: Result<T, Fault>) -> Result<T, E> {
        outcome.map_err(|fault| {
            self.fault = Some(fault);
            E::custom("the machine stopped")
        })
    }

    #[inline]
    fn enter<E: de::Error>(&mut self) -> Result<Unfinished, E> {
        if self.depth == self.deepest {
            let deepest = self.deepest;
            return Err(E::custom(format!("JSON may nest only {deepest} deep")));
        }
        self.depth += 1;
        // The parser recurses, and the program may have left it little of the stack.
        let room = self.builder.vm.check_native_stack();
        self.pass_on(room)?;
        Ok(self.builder.begin())
    }

    #[inline]
    fn add<E: de::Error>(&mut self, unfinished: Unfinished, item: Value) -> Result<(), E> {
        let outcome = self.builder.add(unfinished, item);
        self.pass_on(outcome)
    }

    #[inline]
    fn leave<E: de::Error>(&mut self, finished: Answer) -> Result<Value, E> {
        self.depth -= 1;
        self.pass_on(finished)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader<'_, '_> {
    type Value = Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Value, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader<'_, '_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(self.builder.null())
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(Value::boolean(truth))
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Value, E> {
        Ok(Value::number(whole as f64))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Value, E> {
        Ok(Value::number(whole as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::number(number))
    }

    #[inline]
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        let string = self.builder.string(text);
        self.pass_on(string)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Value, A::Error> {
        let items = self.enter()?;
        while let Some(element) = elements.next_element_seed(&mut *self)? {
            self.add(items, element)?;
        }
        let list = self.builder.finish_list(items);
        self.leave(list)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Value, A::Error> {
        let items = self.enter()?;
        while let Some(key) = members.next_key_seed(&mut *self)? {
            self.add(items, key)?;
            let value = members.next_value_seed(&mut *self)?;
            self.add(items, value)?;
        }
        let dictionary = self.builder.finish_dictionary(items);
        self.leave(dictionary)
    }
}

/// Puts the parser's error in our terms. Its column counts the bytes up to the offending one, and
/// is 0 if that is the end of the line before.
fn malformed(text: &str, error: &serde_json::Error) -> Failure {
    if error.is_eof() {
        let complaint = match text.trim().is_empty() {
            true => "there is no value",
            false => "the text ends before its value does",
        };
        return Failure::Malformed {
            offset: text.trim_end().len(),
            complaint: complaint.into(),
        };
    }
    let earlier_lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let line_start: usize = earlier_lines.map(str::len).sum();
    let offset = text.floor_char_boundary((line_start + error.column()).saturating_sub(1));
    let message = error.to_string();
    let wording = message.split(" at line ").next().unwrap_or_default();
    let complaint = match wording {
        _ if text[offset..].starts_with("//") || text[offset..].starts_with("/*") => {
            "JSON has no comments"
        }
        _ if text[offset..].starts_with('\'') && wording != "invalid escape" => {
            "a string in JSON needs double quotes"
        }
        "expected value" | "expected ident" => "expected a value",
        "key must be a string" => "expected a key in double quotes",
        "trailing comma" => "a comma must be followed by another item",
        "trailing characters" => "there is more after the value",
        _ if wording.starts_with("control character") => {
            "a string must have an escape for a line break, a tab or another control character"
        }
        _ => wording,
    };
    Failure::Malformed {
        offset,
        complaint: complaint.into(),
    }
}
