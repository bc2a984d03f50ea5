//! The operations of the SSA form, and the types of their results.
//!
//! A list in brackets, such as `(index, count)`, names an operation's arguments. To *leave* is to
//! go back to the interpreter through the node's exit.

use super::places::{Elements, Location};
use super::types::Type;
use super::vectors::VectorOp;
use gracejit_runtime::compiler::{
    Callee, CharacterTable, Comparison, Effect, ElementKind, Intrinsic, LayoutId, Primitive, Ref,
    Request, Rounding, Value,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    // Constants and virtual objects, which are in no block.
    /// A boxed value.
    Constant(Value),
    /// An integer that is too large to be a small one.
    Word(i64),
    /// A double, held as its bits so that it can be hashed.
    Float(u64),
    Bit(bool),
    /// An object that was never allocated, as an exit sees it. Its arguments are its slots.
    Virtual(LayoutId),

    // Structure.
    /// An input of the method, or a register of the frame whose loop this is.
    Input(u32),
    /// A parameter of a block.
    Phi,
    /// Marks where an exit's state holds. It generates no code.
    Checkpoint,

    // Guards, and what stands in for a guard that cannot fail.
    /// Leaves unless its bit is as stated.
    Guard(bool),
    /// Leaves if the value is the marker of an uninitialised variable.
    GuardInitialised,
    /// `(product, left, right)`: leaves if the product should be negative zero, which no integer
    /// can hold.
    GuardSign,
    /// Leaves unless the value is a small integer.
    GuardInt,
    /// Leaves unless the value has this layout.
    GuardLayout(LayoutId),
    /// Leaves unless the value is an address.
    GuardObject,
    /// `(value, bit)`: leaves unless the bit is set, which shows that the value has one of several
    /// layouts.
    GuardAmong,
    /// Leaves unless a list's storage has such elements, or has none.
    GuardElements(Elements),
    /// Gives what a field holds the type that its fact promises. It looks not at the value, but at
    /// whether the code is still valid, and leaves if it is not.
    Trust(Type),
    /// What the `trust` pass leaves of that: it leaves if the code has been invalidated.
    GuardValid,
    /// `(index, count)`: leaves unless `0 <= index < count`.
    GuardIndex,
    /// Leaves unless a word, such as a divisor, is above zero.
    GuardPositive,
    /// Leaves unless a list's start is zero.
    GuardListStart,
    /// The check for overflow: leaves unless a word is a small integer. The flags say which ends of
    /// the range still need checking.
    Narrow {
        low: bool,
        high: bool,
    },
    /// Gives a value the type that a branch has proved. It generates no code, and stays in its
    /// block. Other compilers call this a *pi node*.
    Refine,
    /// A word that is a small integer wherever it stands, by the way it was computed.
    AsInt,

    // Conversions.
    /// Unboxes a number, in either of its forms, to a double. It leaves unless the value is a
    /// number, and needs no exit if that is known.
    ToFloat,
    /// Unboxes a number that is known to be held as a double.
    UnboxFloat,
    /// Leaves unless the double is exactly a small integer, which negative zero is not.
    FloatToInt,
    /// Leaves unless the double is exactly a word. It takes negative zero for zero.
    FloatToWord,
    /// The same, except that it leaves for negative zero, so that the word can stand for the
    /// double.
    FloatToExactWord,
    /// The double that is nearest to a word.
    IntToFloat,
    /// The low 32 bits of a word, as a small integer.
    Wrap,
    /// The low 32 bits of a double's whole part, as a small integer.
    FloatLowBits,
    /// The Number for a double. This allocates nothing.
    BoxFloat,
    /// The Boolean for a bit.
    BoxBit,

    // Arithmetic, and tests that answer a bit.
    /// Arithmetic on two words.
    Int(IntOp),
    /// Arithmetic on one or two doubles.
    Arithmetic(FloatOp),
    /// Calls the `extern "C" fn(f64, f64) -> f64` at this address, which has no effects.
    Function(usize),
    CompareInts(Comparison),
    CompareFloats(Comparison),
    /// Whether two values have the same bits.
    Same,
    /// Like `Same`, except that numbers are compared by value.
    Identical,
    HasLayout(LayoutId),
    /// The number of a value's layout, as a word.
    LayoutOf,
    /// `(shape, layout)`: whether a layout has the shape of a structural type.
    Conforms,
    /// Whether a value is held as a small integer.
    IsInt,
    /// On a bit.
    Not,
    /// On two bits, both of which have been computed.
    And,
    /// On two bits, both of which have been computed.
    Or,
    /// `(bit, if true, if false)`: one of two values, both of which have been computed.
    Select,

    // Memory. None of these checks anything: guards before them have.
    /// A new object. Its arguments are its slots.
    Allocate(LayoutId),
    /// `(object)`
    Load(Location),
    /// `(object, value)`
    Store(Location),
    /// `(object)`: a load and an unboxing in one.
    LoadDouble(Location),
    /// `(object, double)`: a boxing and a store in one.
    StoreDouble(Location),
    /// `(array, offset)`
    LoadElement(Elements),
    /// `(array, offset, element)`
    StoreElement(ElementKind),
    /// `(list)`: gives it storage that can hold this kind of element, unless it has that already.
    /// No program can tell. It leaves if there is no room.
    Widen(ElementKind),
    /// `(buffer, offset)`: the code of a character in a narrow buffer.
    LoadCharacter,
    /// `(buffer, offset)`: the same, for a buffer of either width.
    LoadAnyCharacter,
    /// `(string)`: its buffer, which a rope gets only now. It leaves if there is no room.
    FlatBuffer,
    /// Sums up a short string in a word: see [`text_key`](super::text_key). Other values give 0.
    TextKey,
    /// `(key, value, constant)`: whether a value with this key equals a short string.
    EqualsText,
    /// `(code)`: the entry of a Latin-1 character in one of the runtime's tables.
    LookUp(CharacterTable),
    /// `(code)`: the string of one Latin-1 character.
    Character,
    /// `(code)`: the one string of any character that has one. The runtime makes it at first use.
    AnyCharacter,
    /// The hash in an object's header, which is 0 until it has been computed.
    HeaderHash,
    /// Reads the machine's record of the exception or non-local return that is under way.
    LoadPending,
    /// `(value)`: writes that record.
    StorePending,

    /// Works on several elements at once.
    Vector(VectorOp),

    // Calls. All but `Primitive` are safepoints, and answer `Value::UNWINDING` when they do not
    // return normally.
    /// Leaves if the primitive fails, unless `may_fail`, in which case it answers `Value::FAILED`.
    Primitive {
        primitive: Ref<Primitive>,
        effect: Effect,
        /// It is the one that gives a list a stamp.
        is_watch: bool,
        may_fail: bool,
    },
    /// `(receiver, arguments...)`: calls a method that is known.
    Call(Ref<Callee>),
    /// `(receiver, arguments...)`: calls the method that the request's table has for the receiver's
    /// layout.
    CallCached(Ref<Request>),
    /// Has the runtime perform the instruction that is the node's origin.
    Perform,

    // Polls.
    /// Collects if that is due. It has an exit in a loop; elsewhere it raises what is waiting.
    Poll,
    /// For a loop that does not allocate: leaves after an interrupt.
    PollInterrupt,
    /// Has the interpreter run further calls if the native stack is nearly full.
    CheckStack,
}

/// On words, without any check. A divisor is positive, and the distance of a shift is in range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    /// The remainder of `Quotient`, which is never negative.
    Modulo,
    /// Rounds down.
    Quotient,
    /// `Modulo`, for a dividend that is not negative.
    UnsignedModulo,
    /// `Quotient`, for a dividend that is not negative.
    UnsignedQuotient,
    And,
    Or,
    Xor,
    ShiftLeft,
    /// Shifts in copies of the sign.
    ShiftRight,
    /// Shifts in zeros.
    ShiftRightUnsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Round(Rounding),
}

impl Op {
    /// The full check for overflow.
    pub const NARROW: Self = Self::Narrow {
        low: true,
        high: true,
    };

    pub fn primitive(primitive: &'static Primitive, may_fail: bool) -> Self {
        Self::Primitive {
            primitive: Ref::to_static(primitive),
            effect: primitive.effect,
            is_watch: primitive.intrinsic == Some(Intrinsic::ListWatch),
            may_fail,
        }
    }

    /// The type of the result, as far as the operation alone decides it.
    pub fn result_type(self) -> Type {
        use Op::*;
        match self {
            Constant(value) => type_of_constant(value),

            GuardInt | GuardIndex | Narrow { .. } | AsInt => Type::Int,
            FloatToInt | Wrap | FloatLowBits | HeaderHash => Type::Int,
            LoadCharacter | LoadAnyCharacter | LookUp(_) => Type::Int,
            BoxFloat => Type::Double,
            GuardObject | GuardAmong | GuardElements(_) | FlatBuffer => Type::Object,
            Trust(ty) => ty,
            LoadElement(elements) => elements.ty(),
            BoxBit => Type::BOOLEAN,
            Character | AnyCharacter => Type::Layout(LayoutId::STRING),
            GuardLayout(layout) | Allocate(layout) | Virtual(layout) => Type::Layout(layout),

            Word(_) | Int(_) | TextKey | GuardPositive => Type::Word,
            FloatToWord | FloatToExactWord | LayoutOf => Type::Word,
            Float(_) | ToFloat | UnboxFloat | IntToFloat => Type::Float,
            Arithmetic(_) | Function(_) | LoadDouble(_) => Type::Float,
            Bit(_) | Not | And | Or => Type::Bit,
            CompareInts(_) | CompareFloats(_) => Type::Bit,
            Same | Identical | IsInt | HasLayout(_) | Conforms | EqualsText => Type::Bit,
            Vector(op) => op.result_type(),

            Checkpoint | Guard(_) | GuardInitialised | GuardSign | GuardListStart => Type::Nothing,
            Store(_) | StoreElement(_) | StorePending | Widen(_) | GuardValid => Type::Nothing,
            StoreDouble(_) | Poll | PollInterrupt | CheckStack => Type::Nothing,

            Input(_) | Phi | Refine | Select | Load(_) | LoadPending => Type::Any,
            Primitive { .. } | Call(_) | CallCached(_) | Perform => Type::Any,
        }
    }
}

/// Only the builder may look at an object, so it sets the type of a constant that is one.
fn type_of_constant(value: Value) -> Type {
    match value {
        _ if value.as_int().is_some() => Type::Int,
        _ if value.as_float().is_some() => Type::Double,
        Value::TRUE | Value::FALSE => Type::BOOLEAN,
        Value::DONE => Type::Layout(LayoutId::DONE),
        _ => Type::Any,
    }
}
