//! Gives numerals and strings their values.

use super::{Builder, Children, Pair, Rule, fitted};
use crate::grace::syntax::ast::ExpressionKind;

impl Builder<'_> {
    pub(super) fn number(&mut self, pair: &Pair) -> f64 {
        let text = pair.as_str();
        let value = match text.split_once('x') {
            Some((radix, digits)) if !digits.is_empty() => in_radix(radix, digits),
            _ => text
                .parse()
                .map_err(|_| "numerals look like `42`, `0.5`, `6.02e23` or `16xFF`".into()),
        };
        value.unwrap_or_else(|help| {
            let span = self.span_of(pair);
            let message = format!("`{text}` is not a valid numeral");
            match respelt(text) {
                Some(numeral) => {
                    self.reject_with_fix(span, message, format!("write `{numeral}`"), &numeral)
                }
                None => self.reject(span, message, help),
            }
            0.0
        })
    }

    pub(super) fn string(&mut self, pair: Pair) -> ExpressionKind {
        let mut pieces = pair.clone().into_inner();
        if pieces.clone().all(|piece| piece.as_rule() == Rule::text) {
            return ExpressionKind::String(
                pieces
                    .next()
                    .map(|text| self.unescape(&text))
                    .unwrap_or_default(),
            );
        }
        let piece = |piece: Pair| match piece.as_rule() {
            Rule::text => {
                let span = piece.as_span();
                let text = self.unescape(&piece);
                self.node(
                    self.span(span.start(), span.end()),
                    ExpressionKind::String(text),
                )
            }
            _ => self.expression(Children::of(piece).required()),
        };
        ExpressionKind::Interpolation(fitted(pieces.map(piece).collect()))
    }

    fn unescape(&mut self, pair: &Pair) -> Box<str> {
        let mut rest = pair.as_str();
        let mut value = String::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            value.push_str(plain);
            let length = match escape(escaped) {
                Ok((character, length)) => {
                    value.push(character);
                    length
                }
                Err(help) => {
                    let start = pair.as_span().end() - escaped.len();
                    let length = escaped.ceil_char_boundary(1);
                    let message = format!("`\\{}` is not a valid escape here", &escaped[..length]);
                    let span = self.span(start - 1, start + length);
                    match &escaped[..length] {
                        plain @ ("'" | "$") => {
                            let help = format!("write `{plain}` without the backslash");
                            self.reject_with_fix(span, message, help, plain)
                        }
                        _ => self.reject(span, message, help),
                    }
                    length
                }
            };
            rest = &escaped[length..];
        }
        (value + rest).into()
    }
}

/// The Grace for a numeral of another language, such as `1_000`, `2.5f` or `0b101`.
fn respelt(text: &str) -> Option<String> {
    let text = text.replace('_', "");
    for (mark, radix) in [("0b", "2"), ("0o", "8"), ("0X", "16")] {
        if let Some(digits) = text.strip_prefix(mark).filter(|digits| !digits.is_empty()) {
            let is_valid = in_radix(radix, digits).is_ok();
            return is_valid.then(|| format!("{radix}x{digits}"));
        }
    }
    let plain = text.strip_suffix(['f', 'F', 'L']).unwrap_or(&text);
    plain.parse::<f64>().is_ok().then(|| plain.into())
}

/// The character that the text after a backslash denotes, and how many bytes of it that takes.
fn escape(text: &str) -> Result<(char, usize), &'static str> {
    let code_point = |length: usize| {
        let digits = text
            .get(1..=length)
            .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let digits = digits.ok_or(
            "write `\\\\` for a backslash; `\\u` takes 4 hexadecimal digits, and `\\U` takes 6",
        )?;
        let character = u32::from_str_radix(digits, 16)
            .ok()
            .and_then(char::from_u32);
        Ok((
            character.ok_or("no Unicode character has this number")?,
            length + 1,
        ))
    };
    let character = match text.chars().next() {
        Some('u') => return code_point(4),
        Some('U') => return code_point(6),
        Some(itself @ ('\\' | '{' | '}' | '"')) => itself,
        Some('n') => '\n',
        Some('t') => '\t',
        Some('r') => '\r',
        Some('l') => '\u{2028}',
        Some('_') => '\u{a0}',
        _ => {
            return Err(
                "write `\\\\` for a backslash; the other escapes are \\n \\t \\r \\l \\_ \\\" \\{ \\} \\u \\U",
            );
        }
    };
    Ok((character, 1))
}

fn in_radix(radix: &str, digits: &str) -> Result<f64, String> {
    let radix = match radix.parse() {
        Ok(0) => 16,
        Ok(radix @ 2..=36) => radix,
        _ => return Err("the radix before `x` is from 2 to 36, or 0 for 16".into()),
    };
    // An integer is exact for as long as it fits, so that the value is rounded only once.
    let mut exact = Some(0u128);
    let mut approximate = 0.0;
    for character in digits.chars() {
        let digit = character
            .to_digit(radix)
            .ok_or_else(|| format!("`{character}` is not a digit in base {radix}"))?;
        exact = exact.and_then(|value| value.checked_mul(radix.into())?.checked_add(digit.into()));
        approximate = exact.map_or(approximate * f64::from(radix) + f64::from(digit), |value| {
            value as f64
        });
    }
    Ok(approximate)
}
