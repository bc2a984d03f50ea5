//! A rule offers one template for one kind of place in a program. `generate/fill.rs` explains the
//! `$` holes.

pub use crate::tree::Kind;

/// A kind of place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    // A program has every rule of its topics for these.
    /// A `dialect` or `import` line.
    Header,
    /// At the top of the module.
    Declaration,
    /// At the start of each turn of the main loop.
    EachTurn,

    // Each rule for these is used once at most in each place.
    /// A further parameter of a generated method.
    Parameter,
    /// What an object says after its `inherit` clause. The weight is the chance in six.
    Member,

    // For the others one rule is drawn, by weight.
    Expression(Kind),
    /// An expression that spends nothing of the budget, and so can end any other.
    Leaf(Kind),
    Statement,
    /// What the program does after the main loop.
    Finale,
    /// A condition that first holds after warm-up.
    Rarely,
    /// A whole number near zero, in any of its forms.
    SmallInteger,
    /// A number that code compiled for small integers does not expect.
    Oddity,
    /// A number that becomes an oddity after warm-up.
    Drifting,
    /// The body of a helper, whose parameter is `it`.
    HelperBody,
    /// The name of a field of the class `staged`.
    StagedField,
    /// Something to put in a set.
    Key,
    /// A collection of numbers that has an iterator.
    Iterable,
    Type,
    /// An expression that allocates and has no other effect.
    Allocation,
    /// What follows a number to make a longer expression of it.
    Link,
    /// A statement that computes a variable from itself.
    Step,
    /// One of the many statements of a large method.
    Bulk,
    /// A statement with a guess of its own that will fail.
    Stage,
    /// Something to put in a list, and a list of such things.
    Element,
    Mixture,
    /// Something to put in a field.
    Drift,
    /// An array or a list of 24 numbers, and what a loop computes for each place in one.
    Row,
    Lane,
    /// Usually a short string.
    Word,
    /// A long string.
    Rope,
}

#[derive(Clone, Copy)]
pub struct Rule {
    pub slot: Slot,
    pub weight: usize,
    pub template: &'static str,
}

pub const fn rule(slot: Slot, weight: usize, template: &'static str) -> Rule {
    Rule {
        slot,
        weight,
        template,
    }
}

pub const fn leaf(kind: Kind, weight: usize, template: &'static str) -> Rule {
    rule(Slot::Leaf(kind), weight, template)
}

pub const fn header(template: &'static str) -> Rule {
    rule(Slot::Header, 1, template)
}

pub const fn declaration(template: &'static str) -> Rule {
    rule(Slot::Declaration, 1, template)
}

pub const fn each_turn(template: &'static str) -> Rule {
    rule(Slot::EachTurn, 1, template)
}

pub const fn parameter(template: &'static str) -> Rule {
    rule(Slot::Parameter, 1, template)
}

pub const fn member(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Member, weight, template)
}

pub const fn statement(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Statement, weight, template)
}

pub const fn finale(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Finale, weight, template)
}

pub const fn number_leaf(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Leaf(Kind::Number), weight, template)
}

pub const fn number(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Number), weight, template)
}

pub const fn boolean(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Boolean), weight, template)
}

pub const fn text(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Text), weight, template)
}

pub const fn list(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::List), weight, template)
}

pub const fn dictionary(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Dictionary), weight, template)
}

pub const fn set(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Set), weight, template)
}

pub const fn object(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Object), weight, template)
}

pub const fn function(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Function), weight, template)
}

pub const fn anything(weight: usize, template: &'static str) -> Rule {
    rule(Slot::Expression(Kind::Anything), weight, template)
}
