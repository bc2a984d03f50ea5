//! The primitives of the modules `json` and `csv`.
//!
//! Both keep their text outside the heap, as UTF-8, so that the collector can run while they work.
//!
//! | file | job |
//! |---|---|
//! | `source` | the text to read, and raising a fault at a place in it |
//! | `building` | makes the strings, lists and dictionaries that are read |
//! | `json_reading`, `csv_reading` | read a whole text in one primitive |
//! | `csv_syntax`, `csv_separator` | find the fields of a text, and what separates them |
//! | `draft` | the text that is being written |
//! | `json_writing`, `csv_writing` | add to a draft, as the library goes through a value |

mod building;
mod csv_reading;
mod csv_separator;
mod csv_syntax;
mod csv_writing;
mod draft;
mod json_reading;
mod json_writing;
mod source;

use super::{Effect, Primitive as P};

pub(super) const PRIMITIVES: &[P] = &[
    P::new("jsonRead", 5, Effect::Control, json_reading::read),
    P::new("csvRead", 5, Effect::Control, csv_reading::read),
    P::new("newDraft", 0, Effect::Collections, draft::new),
    P::new("draftAdd", 2, Effect::Collections, draft::add),
    P::new("draftText", 1, Effect::Control, draft::text),
    P::new("draftSave", 2, Effect::Control, draft::save),
    P::new(
        "jsonAddSimple",
        2,
        Effect::Collections,
        json_writing::add_simple,
    ),
    P::new(
        "jsonAddMember",
        4,
        Effect::Collections,
        json_writing::add_member,
    ),
    P::new(
        "jsonAddItems",
        4,
        Effect::Collections,
        json_writing::add_items,
    ),
    P::new("jsonClose", 4, Effect::Collections, json_writing::close),
    P::new("csvAddRow", 3, Effect::Collections, csv_writing::add_row),
];
