//! Values, objects, the heap and its collector, strings and lists.
//!
//! This floor knows nothing of the machine or of code. Of a layout it knows only the id and the
//! size.
//!
//! # The rule for addresses
//!
//! A [`Value`] may be the address of an object, and the views of one ([`Object`], [`Str`], [`List`]
//! and the others) are plain pointers. Their safe methods rest on one rule: **none is kept across a
//! collection**, unless it is among the roots. Only [`Heap::collect`] moves or frees an object, and
//! that is `unsafe`, so the rule is its caller's to keep. Nothing safe makes an address from a
//! number.

pub mod array;
mod element_kind;
mod heap;
mod layout_id;
pub mod list;
pub mod object;
pub mod records;
mod storage;
pub mod string;
mod value;

pub use array::Array;
pub use element_kind::ElementKind;
pub use heap::{
    Fullness, Heap, HeapStatistics, LogEntry, MOST_UNPOLLED_BYTES, NURSERY_SHIFT, NoRoom, Roots,
    Signals, Urgency,
};
pub use layout_id::LayoutId;
pub use list::List;
pub use object::{Object, WORD};
pub use records::{Home, TypeObject, Unwinding};
pub use storage::Storage;
pub use string::{AnyStr, Characters, Str};
pub use value::Value;
