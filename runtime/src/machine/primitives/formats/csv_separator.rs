//! Tells from the first rows of a CSV text which separator it uses.
//!
//! Invariant: a text that can be read with commas, and then has no other separator outside its
//! quotes, uses commas. So what `csv_writing` writes is never mistaken.

use super::csv_syntax::{Fields, declared_separator};

/// Of two that suit a text equally, the later is the less likely to be part of a field, and wins.
pub const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
const SAMPLE_ROWS: usize = 50;

/// What the first rows that are not empty look like, if they are read with one separator.
#[derive(Default)]
struct Sample {
    widths: Vec<usize>,
    /// It has a fault, or another separator outside quotes.
    is_doubtful: bool,
}

/// The one that gives the most rows one width. A semicolon or a tab must do so for more than half
/// of them, or else it is taken to be part of a field.
pub fn likeliest_separator(text: &str) -> u8 {
    if let Some(declared) = declared_separator(text) {
        return declared;
    }
    if !Sample::of(text, b',').is_doubtful {
        return b',';
    }
    let score = |&separator: &u8| {
        let sample = Sample::of(text, separator);
        let agreeing = sample.most_rows_of_one_width();
        (separator == b',' || 2 * agreeing > sample.widths.len()).then_some(agreeing)
    };
    SEPARATORS.into_iter().max_by_key(score).unwrap_or(b',')
}

impl Sample {
    fn of(text: &str, separator: u8) -> Self {
        let mut sample = Self::default();
        let mut fields = Fields::separated_by(separator, text);
        while sample.widths.len() < SAMPLE_ROWS && fields.has_row() {
            if !fields.take_line_end() && !sample.add_row(&mut fields) {
                break;
            }
        }
        sample
    }

    /// Answers false at a fault.
    fn add_row(&mut self, fields: &mut Fields) -> bool {
        let mut width = 1;
        while let Ok(field) = fields.next() {
            let has_separator = field.text.bytes().any(|byte| SEPARATORS.contains(&byte));
            self.is_doubtful |= has_separator && !field.is_quoted;
            if field.is_last {
                self.widths.push(width);
                return true;
            }
            width += 1;
        }
        self.widths.push(width);
        self.is_doubtful = true;
        false
    }

    /// A row of one field is no evidence for any separator.
    fn most_rows_of_one_width(&self) -> usize {
        let rows_of = |width| self.widths.iter().filter(|&other| other == width).count();
        let split_rows = self.widths.iter().filter(|&&width| width > 1);
        split_rows.map(rows_of).max().unwrap_or(0)
    }
}
