//! The *key* of a short string: a word that tells most strings apart, and orders them.
//!
//! ```text
//!  63  62..7                                   6..0
//! ┌───┬───────────────────────────────────────┬──────────────────────┐
//! │ 0 │ the first seven characters, or zeroes │ the length, up to 8  │
//! └───┴───────────────────────────────────────┴──────────────────────┘
//! ```
//!
//! A string has one if it is short, not empty, and all Latin-1. Two strings with different keys are
//! in the order of their keys. Two with the same key are equal if they have at most seven
//! characters.

/// How many characters a key has.
pub const KEY_LENGTH: usize = 7;
/// The bits of a key that have the length.
pub const LENGTH_MASK: i64 = 0x7f;

pub fn text_key(text: &[u8]) -> i64 {
    let kept = text.len().min(KEY_LENGTH);
    let mut bytes = [0; size_of::<u64>()];
    bytes[..kept].copy_from_slice(&text[..kept]);
    let characters = u64::from_be_bytes(bytes) >> 1;
    characters as i64 | text.len().min(KEY_LENGTH + 1) as i64
}

#[cfg(test)]
mod tests {
    use super::text_key;

    #[test]
    fn keys_are_in_the_order_of_their_texts() {
        let texts: [&[u8]; 8] = [
            b"\0",
            b"a",
            b"a\0",
            b"ab",
            b"abcdefg",
            b"abcdefg\0",
            b"b",
            b"\xff",
        ];
        assert!(texts.is_sorted());
        assert!(texts.map(text_key).is_sorted_by(|one, other| one < other));
        assert!(text_key(texts[0]) > 0);
    }
}
