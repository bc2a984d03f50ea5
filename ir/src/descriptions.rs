//! What messages call the objects that the library makes.
//!
//! An object is described by the class or method that made it, as in `a point`. That suits a
//! program's own objects, but `a hashedSetWithRoom` means nothing to someone who wrote `set`.

/// For a module: a description, and the constructors whose objects it describes.
type Table = &'static [(&'static str, &'static [&'static str])];

const CORE: Table = &[
    ("a binding", &["bindingOf"]),
    (
        "a dictionary",
        &["hashedDictionaryWithRoom", "dictionaryAsParentHolding"],
    ),
    ("a kind of exception", &["Exception", "exceptionKind"]),
    ("a lazy collection", &["lazy"]),
    ("a list", &["listAsParentHolding"]),
    (
        "a pattern",
        &[
            "pattern",
            "patternEqualTo",
            "patternOfBoth",
            "patternOfEither",
            "patternOfNot",
        ],
    ),
    ("a point", &["pointAt"]),
    ("a range", &["rangeFrom"]),
    ("a set", &["hashedSetWithRoom", "setAsParentHolding"]),
    ("a signature", &["signatureOf"]),
    ("a singleton", &["singletonNamed"]),
    ("a view of a dictionary", &["keys", "values", "bindings"]),
    ("an exception", &["packetOf"]),
    (
        "an iterator",
        &[
            "arrayIteratorOver",
            "indexedIteratorOver",
            "iterator",
            "iteratorOver",
            "iteratorReading",
            "iteratorThrough",
            "listIteratorOver",
        ],
    ),
    ("the binding factory", &["bindingFactory"]),
    ("the dictionary factory", &["dictionaryFactory"]),
    ("the list factory", &["listFactory"]),
    ("the primitiveArray factory", &["arrayFactory"]),
    ("the range factory", &["rangeFactory"]),
    ("the sequence factory", &["sequenceFactory"]),
    ("the set factory", &["setFactory"]),
];

const PARSERS: &[&str] = &[
    "around",
    "bindingOf",
    "characters",
    "choiceOf",
    "endOfInputIn",
    "forwardReference",
    "guarded",
    "literal",
    "lookalike",
    "operatorTable",
    "packratOf",
    "parserIn",
    "repetitionOf",
    "sequenceOf",
    "token",
    "wrapperOf",
];

fn table_of(module: &str) -> Table {
    match module {
        "core" => CORE,
        "ast" => &[("a visitor", &["baseVisitor", "pluggableVisitor"])],
        "ast/ranges" => &[("a position", &["line"]), ("a source range", &["start"])],
        "collections" => &[("an iterator", &["iteratorOver"])],
        "date" => &[("a date", &["milliseconds"])],
        "gUnit" => &[
            ("a test case", &["testCaseNamed"]),
            ("a test record", &["testRecordFor"]),
            ("a test result", &["testResult"]),
            ("a test suite", &["suiteOf"]),
            ("the testSuite factory", &["testSuite"]),
        ],
        "grammars" => &[("a grammar", &["executableGrammar"])],
        "grammars/parsers" => &[("a parser", PARSERS)],
        "grammars/state" => &[
            ("a failure to parse", &["failureAt"]),
            ("a token", &["token"]),
        ],
        "io" => &[
            ("a byte stream", &["bytesOf"]),
            ("a process", &["spawn", "start"]),
            ("the lines of a stream", &["linesOf", "linesTakenFrom"]),
            ("an iterator", &["iterator"]),
            (
                "a stream",
                &[
                    "file",
                    "pipeReader",
                    "reader",
                    "readerFrom",
                    "standardInput",
                    "standardStream",
                    "stream",
                    "writerTo",
                ],
            ),
        ],
        "logo" => &[("a color", &["r"])],
        "matrix" => &[
            ("a matrix", &["matrixOf"]),
            ("a matrix factory", &["matrix"]),
        ],
        "mirror" => &[
            ("a field mirror", &["field"]),
            ("a method mirror", &["mirrorOnMethod"]),
            ("a mirror", &["reflect"]),
        ],
        "namespaces" => &[
            ("a handle", &["handle"]),
            ("a heap", &["heap"]),
            ("a namespace", &["namespace"]),
            ("an activation stack", &["activationStack"]),
            ("nil", &["nil"]),
        ],
        "option" => &[("an option", &["full", "empty"])],
        "packed" => &[("a factory of packed arrays", &["factory"])],
        "query" => &[("a descending key", &["descending"])],
        "regularExpression" => &[
            ("a match", &["matchOf"]),
            ("a regular expression", &["fromString"]),
        ],
        "sys" => &[("the environment", &["environ"])],
        "unicode" => &[("a pattern", &["pattern"])],
        _ => &[],
    }
}

/// The public description of an object that a library module makes, if the tables have one.
/// `internal` is such as `a pointAt` or `a hashTable.iteratorReading`.
fn listed(module: &str, internal: &str) -> Option<&'static str> {
    let constructor = internal.rsplit([' ', '.']).next()?;
    let mut rows = table_of(module).iter();
    let (public, _) = rows.find(|(public, constructors)| {
        *public == internal || constructors.contains(&constructor)
    })?;
    Some(public)
}

/// Describes any object that a library module makes. One that is not listed is known by the
/// module that the program imported, so no new class of the library can show its name.
pub fn of_library(module: &str, internal: &str) -> String {
    if let Some(public) = listed(module, internal) {
        return public.into();
    }
    match module.split('/').next().unwrap_or(module) {
        _ if internal.starts_with("the \"") => internal.into(),
        "core" | "control" | "standardBundle" => "an object of the standard dialect".into(),
        imported => format!("an object of the \"{imported}\" module"),
    }
}
