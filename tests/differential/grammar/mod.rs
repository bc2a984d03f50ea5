//! The shapes of generated code, as weighted templates, one topic a file.
//!
//! Programs end because every loop is counted, a variable that holds a block is never assigned, and
//! code of one rank requests only lower ones. They stay small because a collection grows only while
//! it is short, and a string is clipped before it is stored. They print nothing that depends on the
//! engine.

mod basics;
mod bits;
mod blocks;
mod choices;
mod crowds;
mod deep_recursion;
mod dialects;
mod dictionaries;
mod doubles;
mod element_kinds;
mod exceptions;
mod facts;
mod generalised_names;
mod helpers;
mod imports;
mod initialisers;
mod integers;
mod iterators;
mod jump_tables;
mod large_methods;
mod lists;
mod long_expressions;
mod loops;
mod matching;
mod mirrors;
mod number_methods;
mod objects;
mod recompilations;
mod removals;
mod ropes;
mod rule;
mod sets;
mod small_heaps;
mod sorting;
mod string_methods;
mod strings;
mod surprises;
mod type_arguments;
mod values;
mod vectors;

use crate::random::Random;
pub use rule::{Rule, Slot};

/// What a template is about. A program has only a few topics, so that it is dense in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Basics,
    Values,
    Integers,
    Doubles,
    Bits,
    NumberMethods,
    Strings,
    StringMethods,
    Lists,
    Dictionaries,
    Sets,
    Iterators,
    Sorting,
    Objects,
    Initialisers,
    Crowds,
    Blocks,
    Loops,
    Exceptions,
    Matching,
    GeneralisedNames,
    TypeArguments,
    Mirrors,
    Imports,
    Dialects,
    Helpers,
    Surprises,
    ElementKinds,
    Facts,
    JumpTables,
    Ropes,
    Vectors,
    Choices,
    Removals,
    LongExpressions,
    LargeMethods,
    Recompilations,
    DeepRecursion,
    SmallHeaps,
}

struct Share {
    topic: Topic,
    /// How many programs in a thousand have it.
    per_thousand: usize,
}

/// These are drawn independently. Those that have much of the library compiled are rarer, to save
/// time.
const ORDINARY: &[Share] = &[
    Share {
        topic: Topic::Integers,
        per_thousand: 300,
    },
    Share {
        topic: Topic::Doubles,
        per_thousand: 250,
    },
    Share {
        topic: Topic::Bits,
        per_thousand: 150,
    },
    Share {
        topic: Topic::NumberMethods,
        per_thousand: 200,
    },
    Share {
        topic: Topic::Strings,
        per_thousand: 150,
    },
    Share {
        topic: Topic::StringMethods,
        per_thousand: 100,
    },
    Share {
        topic: Topic::Lists,
        per_thousand: 100,
    },
    Share {
        topic: Topic::Dictionaries,
        per_thousand: 50,
    },
    Share {
        topic: Topic::Sets,
        per_thousand: 35,
    },
    Share {
        topic: Topic::Iterators,
        per_thousand: 50,
    },
    Share {
        topic: Topic::Sorting,
        per_thousand: 35,
    },
    Share {
        topic: Topic::Objects,
        per_thousand: 250,
    },
    Share {
        topic: Topic::Initialisers,
        per_thousand: 100,
    },
    Share {
        topic: Topic::Crowds,
        per_thousand: 35,
    },
    Share {
        topic: Topic::Blocks,
        per_thousand: 200,
    },
    Share {
        topic: Topic::Loops,
        per_thousand: 200,
    },
    Share {
        topic: Topic::Exceptions,
        per_thousand: 200,
    },
    Share {
        topic: Topic::Matching,
        per_thousand: 70,
    },
    Share {
        topic: Topic::GeneralisedNames,
        per_thousand: 100,
    },
    Share {
        topic: Topic::TypeArguments,
        per_thousand: 70,
    },
    Share {
        topic: Topic::Mirrors,
        per_thousand: 35,
    },
    Share {
        topic: Topic::Imports,
        per_thousand: 100,
    },
    Share {
        topic: Topic::Dialects,
        per_thousand: 100,
    },
    Share {
        topic: Topic::Helpers,
        per_thousand: 200,
    },
    Share {
        topic: Topic::Surprises,
        per_thousand: 200,
    },
    Share {
        topic: Topic::ElementKinds,
        per_thousand: 70,
    },
    Share {
        topic: Topic::Facts,
        per_thousand: 80,
    },
    Share {
        topic: Topic::JumpTables,
        per_thousand: 50,
    },
    Share {
        topic: Topic::Ropes,
        per_thousand: 30,
    },
    Share {
        topic: Topic::Vectors,
        per_thousand: 70,
    },
    Share {
        topic: Topic::Choices,
        per_thousand: 100,
    },
    Share {
        topic: Topic::Removals,
        per_thousand: 50,
    },
];

/// A program has one of these at most, since each costs as much as several ordinary programs.
const COSTLY: &[Share] = &[
    Share {
        topic: Topic::LongExpressions,
        per_thousand: 25,
    },
    Share {
        topic: Topic::LargeMethods,
        per_thousand: 6,
    },
    Share {
        topic: Topic::Recompilations,
        per_thousand: 6,
    },
    Share {
        topic: Topic::DeepRecursion,
        per_thousand: 8,
    },
    Share {
        topic: Topic::SmallHeaps,
        per_thousand: 12,
    },
];

pub fn choose_topics(random: &mut Random) -> Vec<Topic> {
    let mut topics = vec![Topic::Basics, Topic::Values];
    for share in ORDINARY {
        if random.below(1000) < share.per_thousand {
            topics.push(share.topic);
        }
    }
    let costly = random.draw(1000, COSTLY, |share| share.per_thousand);
    topics.extend(costly.map(|share| share.topic));
    topics
}

impl Topic {
    pub fn rules(self) -> &'static [Rule] {
        match self {
            Self::Basics => basics::RULES,
            Self::Values => values::RULES,
            Self::Integers => integers::RULES,
            Self::Doubles => doubles::RULES,
            Self::Bits => bits::RULES,
            Self::NumberMethods => number_methods::RULES,
            Self::Strings => strings::RULES,
            Self::StringMethods => string_methods::RULES,
            Self::Lists => lists::RULES,
            Self::Dictionaries => dictionaries::RULES,
            Self::Sets => sets::RULES,
            Self::Iterators => iterators::RULES,
            Self::Sorting => sorting::RULES,
            Self::Objects => objects::RULES,
            Self::Initialisers => initialisers::RULES,
            Self::Crowds => crowds::RULES,
            Self::Blocks => blocks::RULES,
            Self::Loops => loops::RULES,
            Self::Exceptions => exceptions::RULES,
            Self::Matching => matching::RULES,
            Self::GeneralisedNames => generalised_names::RULES,
            Self::TypeArguments => type_arguments::RULES,
            Self::Mirrors => mirrors::RULES,
            Self::Imports => imports::RULES,
            Self::Dialects => dialects::RULES,
            Self::Helpers => helpers::RULES,
            Self::Surprises => surprises::RULES,
            Self::ElementKinds => element_kinds::RULES,
            Self::Facts => facts::RULES,
            Self::JumpTables => jump_tables::RULES,
            Self::Ropes => ropes::RULES,
            Self::Vectors => vectors::RULES,
            Self::Choices => choices::RULES,
            Self::Removals => removals::RULES,
            Self::LongExpressions => long_expressions::RULES,
            Self::LargeMethods => large_methods::RULES,
            Self::Recompilations => recompilations::RULES,
            Self::DeepRecursion => deep_recursion::RULES,
            Self::SmallHeaps => small_heaps::RULES,
        }
    }
}
