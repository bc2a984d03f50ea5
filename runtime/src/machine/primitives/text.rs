//! Conversions of text: case, trimming, repetition, and numbers to and from strings.

use super::{
    Answer, CharacterTable, Intrinsic as I, Primitive as P, expect, format_number, number, string,
};
use crate::machine::Vm;
use crate::memory::{Characters, LayoutId, Value};

pub(super) const PRIMITIVES: &[P] = &[
    P::pure("stringAsLower", 1, |vm, a| {
        change_case(vm, a[0], u8::to_ascii_lowercase, str::to_lowercase)
    })
    .inline(I::ChangeCase(CharacterTable::Lower))
    .giving(LayoutId::STRING),
    P::pure("stringAsUpper", 1, |vm, a| {
        change_case(vm, a[0], u8::to_ascii_uppercase, str::to_uppercase)
    })
    .inline(I::ChangeCase(CharacterTable::Upper))
    .giving(LayoutId::STRING),
    P::pure("stringTrim", 1, trim),
    P::pure("stringRepeat", 2, repeat),
    P::pure("stringAsNumber", 1, |vm, a| {
        Ok(Value::number(parse_number(&string(vm, a[0])?.text())))
    }),
    P::pure("numberWithDecimals", 2, |vm, a| {
        let places = a[1].as_whole().filter(|places| (0..=20).contains(places));
        let places = expect(places, "the number of decimal places is not in 0..20")?;
        Ok(vm.heap.new_string(&with_decimals(number(a[0])?, places)))
    }),
];

fn change_case(
    vm: &mut Vm,
    text: Value,
    of_ascii: impl Fn(&u8) -> u8,
    of_any: fn(&str) -> String,
) -> Answer {
    let text = string(vm, text)?;
    vm.heap.check_string_length(text.length())?;
    if let Characters::Narrow(bytes) = text.characters()
        && bytes.is_ascii()
    {
        let changed: smallvec::SmallVec<[u8; 64]> = bytes.iter().map(of_ascii).collect();
        return Ok(vm.heap.string_from(Characters::Narrow(&changed)));
    }
    let converted = of_any(&text.text());
    vm.heap.check_string_length(converted.chars().count())?;
    Ok(vm.heap.new_string(&converted))
}

fn trim(vm: &mut Vm, operands: &[Value]) -> Answer {
    let text = string(vm, operands[0])?;
    let is_kept = |character: char| !character.is_whitespace();
    let start = text.characters().iter().position(is_kept).unwrap_or(0);
    let end = text
        .characters()
        .iter()
        .rposition(is_kept)
        .map_or(0, |last| last + 1);
    expect(
        vm.heap.substring(text, start..end),
        "the substring is out of range",
    )
}

/// The count is rounded down, and a negative one counts as zero.
fn repeat(vm: &mut Vm, operands: &[Value]) -> Answer {
    /// Copying fewer characters than this at a time would be slow.
    const BATCH_LENGTH: usize = 256;
    let text = string(vm, operands[0])?;
    let count = number(operands[1])? as usize;
    let length = text.length().saturating_mul(count);
    let mut batch = [0; BATCH_LENGTH];
    let unit = match text.characters() {
        Characters::Narrow(bytes @ [_, ..]) if bytes.len() < BATCH_LENGTH => {
            let batch = &mut batch[..length.min(BATCH_LENGTH / bytes.len() * bytes.len())];
            match *bytes {
                [only] => batch.fill(only),
                _ => batch
                    .chunks_mut(bytes.len())
                    .for_each(|place| place.copy_from_slice(bytes)),
            }
            if batch.len() == length {
                return Ok(vm.heap.string_from(Characters::Narrow(batch)));
            }
            Characters::Narrow(batch)
        }
        characters => characters,
    };
    Ok(vm.heap.build_string(length, unit.is_wide(), |append| {
        for written in (0..length).step_by(unit.len().max(1)) {
            append(unit.slice(0..length - written).unwrap_or(unit));
        }
    })?)
}

/// Reads a Grace numeral, or `infinity`, with an optional sign and surrounding space. Anything else
/// is NaN.
fn parse_number(text: &str) -> f64 {
    if let Ok(whole) = text.parse::<u32>() {
        return whole.into();
    }
    let text = text.trim();
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_numeral = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let magnitude = match digits.split_once('x') {
        Some((radix, digits)) => parse_in_radix(radix, digits),
        None => digits
            .parse()
            .ok()
            .filter(|_| is_numeral || digits.eq_ignore_ascii_case("infinity")),
    };
    magnitude.map_or(f64::NAN, |magnitude| {
        if text.starts_with('-') {
            -magnitude
        } else {
            magnitude
        }
    })
}

fn parse_in_radix(radix: &str, digits: &str) -> Option<f64> {
    let radix = if radix == "0" {
        16
    } else {
        radix
            .parse()
            .ok()
            .filter(|radix| (2..=36).contains(radix))?
    };
    let step = |total: f64, digit: char| {
        Some(total * f64::from(radix) + f64::from(digit.to_digit(radix)?))
    };
    digits
        .chars()
        .try_fold(0.0, step)
        .filter(|_| !digits.is_empty())
}

/// An exact tie rounds away from zero, where Rust's formatting would round it to even.
fn with_decimals(number: f64, places: i32) -> String {
    if !number.is_finite() {
        return format_number(number);
    }
    // A tie ends in a 5 just after the last place, so it is an odd multiple of 2^-(places + 1).
    let is_tie = (number * 2f64.powi(places + 1)).abs() % 2.0 == 1.0;
    let places = places as usize;
    if !is_tie {
        return format!("{:.places$}", number + 0.0);
    }
    if places == 0 {
        return format!("{:.0}", number.round());
    }
    // Its last two digits are 25 or 75, so rounding up never carries.
    let exact = format!("{number:.*}", places + 1);
    let (kept, last) = exact.split_at(exact.len() - 2);
    format!("{kept}{}", if last == "25" { 3 } else { 8 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_are_read_and_nothing_else() {
        assert_eq!(
            ["12", " -1.5e2 ", "0xFF", "2x101", ".5"].map(parse_number),
            [12.0, -150.0, 255.0, 5.0, 0.5]
        );
        assert!(
            ["", "1 2", "--1", "inf", "nan", "2x2", "0x", "99x1"]
                .into_iter()
                .map(parse_number)
                .all(f64::is_nan)
        );
    }

    #[test]
    fn ties_round_away_from_zero() {
        let cases = [
            (2.5, 0),
            (-9.5, 0),
            (0.125, 2),
            (0.375, 2),
            (1.005, 2),
            (-0.0, 1),
        ];
        let printed = cases.map(|(number, places)| with_decimals(number, places));
        assert_eq!(printed, ["3", "-10", "0.13", "0.38", "1.00", "0.0"]);
    }
}
