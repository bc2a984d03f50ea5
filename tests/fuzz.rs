//! Mutates our own programs and gives them to the decoder and the parser, which must answer each
//! with a tree and located messages, and never panic or hang. Names are then resolved in that tree,
//! as an editor would have them.
//!
//! `FUZZ_ROUNDS` and `FUZZ_SEED` make the run longer or different.

use gracejit_frontend::decode::decode;
use gracejit_frontend::grace::syntax::{self, Recovered};
use gracejit_frontend::grace::walk::{self, Node};
use gracejit_frontend::grace::{self, Interface, Options};
use gracejit_frontend::{SourceFile, Span};
use std::fs;
use std::path::Path;

const FRAGMENTS: &[&str] = &[
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "[[",
    "]]",
    "⟦",
    "⟧",
    "\"",
    "\\",
    "‹",
    "›",
    "\n",
    "\n    ",
    "\r",
    " ",
    "\t",
    ";",
    ",",
    ".",
    "...",
    ":",
    ":=",
    "=",
    "->",
    "→",
    "//",
    "#",
    "*",
    "?",
    "|",
    "-",
    "é",
    "\u{2028}",
    "\u{a0}",
    "\u{e}",
    "\\u12",
    "0x",
    "1e",
    "_",
    " is ",
    " true ",
    " self ",
    " outer",
    "method ",
    "class ",
    "def ",
    "type ",
    "use ",
    "inherit ",
    " alias ",
    "return ",
    "prefix",
    " where ",
    "object {}",
    "interface {}",
    "dialect \"a\"",
    "()",
    "'",
    "“",
    "`",
    "\"\"\"",
    "/*",
    "*/",
    " and ",
    " += ",
    "++",
    "for x in ",
    "import ",
    "\n}",
];

/// It stands for the dialect and for every import.
const LIBRARY: &str = r#"dialect "none"
method if(a) then(b) *(elseif(c) then(d)) ?else(e) { }
method for(a) do(b) { }
method print(a) { }
class base { method inherited { } }
"#;

/// SplitMix64, so that a seed means the same on every machine.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }
}

fn collect_programs(folder: &Path, programs: &mut Vec<Vec<u8>>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            collect_programs(&path, programs);
        } else if path
            .extension()
            .is_some_and(|extension| extension == "grace")
        {
            programs.push(fs::read(path).unwrap());
        }
    }
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Random) {
    let start = random.below(bytes.len() + 1);
    let end = (start + random.below(12)).min(bytes.len());
    let fragment = FRAGMENTS[random.below(FRAGMENTS.len())].as_bytes();
    let (replaced, replacement) = match random.below(16) {
        0 => (start..bytes.len(), Vec::new()),
        1 => (start..start, vec![random.below(256) as u8]),
        2 => (start..start, fragment.repeat(300)),
        3..6 => (start..end, Vec::new()),
        6..8 => (start..start, bytes[start..end].to_vec()),
        8..10 => (start..end, fragment.to_vec()),
        _ => (start..start, fragment.to_vec()),
    };
    bytes.splice(replaced, replacement);
}

fn library() -> Interface {
    let source = SourceFile::new("library.grace", LIBRARY);
    let module = syntax::parse(&source).unwrap();
    let (_, interface) = grace::compile(&module, &source, &[], &Options::default()).unwrap();
    interface
}

/// Answers whether the text parsed.
fn exercise(bytes: &[u8], library: &Interface) -> bool {
    let Ok(source) = decode("a.grace", bytes).map_err(|rejection| rejection.render(false)) else {
        return false;
    };
    let check_span = |span: Span| {
        let is_inside = source.text().get(span.range()).is_some();
        assert!(is_inside, "{span:?} lies outside the text");
    };
    syntax::is_unfinished(source.text());
    let Recovered { module, faults } = syntax::parse_with_recovery(&source);
    assert!(faults.len() <= syntax::MOST_FAULTS);
    module.to_string();
    walk::walk(&module.body.statements, &mut |node| match node {
        Node::Statement(statement) => check_span(statement.span),
        Node::Expression(expression) => check_span(expression.span),
    });

    let imports = vec![library; grace::imports(&module).len()];
    let analysis = grace::analyse(&module, &source, &imports, &Options::default());
    let of_requests = analysis.unanswerable_requests();
    for fault in faults
        .iter()
        .chain(&analysis.diagnostics)
        .chain(&of_requests)
    {
        check_span(fault.span);
        fault.fix.iter().for_each(|fix| check_span(fix.span));
    }
    for fault in &faults {
        let report = fault.render(&source, false);
        assert!(
            report.contains("--> a.grace:") && !fault.message.contains("too deeply"),
            "{report}"
        );
    }
    faults.is_empty()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Nearly every token of these is a fault, so they meet recovery in the middle of every construct.
#[test]
fn jumbled_fragments_get_a_tree_and_located_messages() {
    const BEGINNINGS: [&str; 8] = [
        "",
        "method a(x) ",
        "method a⟦T ",
        "class a {\n    inherit base ",
        "type T = interface { a",
        "def a = object { var b",
        "if (a) then { x -> ",
        "print \"{",
    ];
    const WORDS: [&str; 6] = ["a", " b", "(y)", " 1", "+", "\"s\""];
    let mut random = Random(setting("FUZZ_SEED", 1));
    let library = library();
    for _ in 0..setting("FUZZ_ROUNDS", 5_000) {
        let mut text = BEGINNINGS[random.below(BEGINNINGS.len())].to_owned();
        for _ in 0..=random.below(12) {
            let choices = if random.below(3) == 0 {
                &WORDS
            } else {
                FRAGMENTS
            };
            text += choices[random.below(choices.len())];
        }
        let outcome = std::panic::catch_unwind(|| exercise(text.as_bytes(), &library));
        assert!(outcome.is_ok(), "the input was:\n{text}");
    }
}

#[test]
fn mutated_programs_get_a_tree_and_located_messages() {
    let rounds = setting("FUZZ_ROUNDS", 5_000);
    let mut random = Random(setting("FUZZ_SEED", 1));
    let mut programs = Vec::new();
    collect_programs(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grace"),
        &mut programs,
    );
    programs.sort();

    let library = library();
    let mut parsed = 0;
    for _ in 0..rounds {
        let mut bytes = programs[random.below(programs.len())].clone();
        (0..=random.below(3)).for_each(|_| mutate(&mut bytes, &mut random));
        let outcome = std::panic::catch_unwind(|| exercise(&bytes, &library));
        parsed += u64::from(
            outcome
                .unwrap_or_else(|_| panic!("the input was:\n{}", String::from_utf8_lossy(&bytes))),
        );
    }
    assert!(
        rounds / 20 < parsed && parsed < rounds,
        "{parsed} of {rounds} parsed, so the mutations test little"
    );
}
