//! Formats the random programs, as they are and with their white space disturbed.

use crate::generate;
use crate::options::Options;
use crate::random::Random;
use crate::runner::Runner;
use crate::setting::Setting;
use gracejit_frontend::SourceFile;
use gracejit_frontend::grace::{format::format, syntax};

/// Each program is formatted a dozen times, so fewer are taken than the engines are compared on.
const SHARE_OF_PROGRAMS: u64 = 4;

fn attempt(text: &str) -> Option<String> {
    format(&SourceFile::new("program.grace", text)).ok()
}

fn tree(text: &str) -> String {
    let source = SourceFile::new("program.grace", text);
    syntax::parse(&source).expect(text).to_string()
}

fn comments(text: &str) -> Vec<&str> {
    let spans = syntax::comments(text).into_iter();
    spans.map(|span| text[span.range()].trim_end()).collect()
}

/// Formats `text`, and checks that the result has `expected_tree` and the comments, and is stable.
fn formatted(text: &str, expected_tree: &str) -> String {
    let result = attempt(text).unwrap_or_else(|| panic!("it is refused:\n{text}"));
    assert!(tree(&result) == expected_tree, "the tree changes:\n{text}");
    assert_eq!(comments(&result), comments(text));
    assert!(
        attempt(&result).as_ref() == Some(&result),
        "it is not stable:\n{text}"
    );
    result
}

/// Gives each line the indentation that `indent` makes of its depth in steps.
fn reindented(text: &str, mut indent: impl FnMut(usize) -> String) -> String {
    let reindent = |line: &str| {
        let code = line.trim_start();
        indent((line.len() - code.len()) / 4) + code + "\n"
    };
    text.lines().map(reindent).collect()
}

/// Rewrites the code of each line as far as its first string, after which anything may be text.
fn edited(text: &str, mut edit: impl FnMut(&str, usize) -> String) -> String {
    let edit_line = |line: &str| {
        let indent = line.len() - line.trim_start().len();
        let (code, rest) = line.split_at(line.find(['"', '‹']).unwrap_or(line.len()));
        format!(
            "{}{}{rest}\n",
            &code[..indent],
            edit(&code[indent..], indent)
        )
    };
    text.lines().map(edit_line).collect()
}

/// Replaces about half of the occurrences of `old`.
fn replace_some(text: &str, old: &str, new: &str, random: &mut Random) -> String {
    let mut pieces = text.split(old);
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| text + random.pick(&[old, new]) + piece)
}

fn respaced(text: &str, random: &mut Random) -> String {
    let changes = [
        (", ", ","),
        (",", " ,"),
        ("{ ", "{"),
        (" }", "}"),
        (" {", "{"),
        (" := ", ":="),
        (") + (", ")+("),
        ("(", " ( "),
        (")", " ) "),
        (" ", "   "),
    ];
    edited(text, |code, _| {
        let mut code = code.to_owned();
        for (old, new) in changes {
            code = replace_some(&code, old, new, random);
        }
        code.trim_start().to_owned()
    })
}

/// Continues statements on further lines, and adds comments and blank lines.
fn broken_up(text: &str, random: &mut Random) -> String {
    edited(text, |code, indent| {
        // A block that opened on a continued line would have to move too.
        if code.contains(['{', '}']) || random.one_in(2) {
            return code.to_owned();
        }
        let comment = random.pick(&["", " // one", "// two  ", "\n\n\n// three"]);
        let margin = " ".repeat(indent + random.between(2, 9));
        let code = replace_some(code, ", ", &format!(",{comment}\n{margin}"), random);
        replace_some(&code, " := ", &format!(" :={comment}\n{margin}"), random)
    })
}

#[test]
fn formatting_keeps_the_tree_the_comments_and_the_behaviour() {
    let options = Options::from_environment();
    let runner = Runner::new(&options);
    let count = options.count.div_ceil(SHARE_OF_PROGRAMS);
    let mut mended = 0;
    for seed in options.first_seed..options.first_seed + count {
        println!("seed {seed}");
        let random = &mut Random(seed);
        let program = generate::program(seed);
        let [setting, ..] = Setting::all_for(&program, seed);
        let original = program.source(setting);
        let tree = tree(&original);
        let tidy = formatted(&original, &tree);

        // Spacing and the unit of indentation leave no trace.
        let untidy = respaced(&tidy, random);
        let unit = random.pick(&["  ", "   ", "        "]);
        for unit in [unit, "\t"] {
            let text = reindented(&untidy, |depth| unit.repeat(depth));
            assert!(
                attempt(&text).as_ref() == Some(&tidy),
                "the result differs:\n{text}"
            );
        }

        // Uneven indentation may be refused, but must never be misread.
        let uneven = reindented(&untidy, |depth| match random.below(20) {
            0 => " ".repeat(4 * depth + 1),
            1 => " ".repeat((4 * depth).saturating_sub(1)),
            _ => " ".repeat(4 * depth),
        });
        if let Some(result) = attempt(&uneven) {
            assert!(result == tidy, "it is misread:\n{uneven}");
            mended += 1;
        }

        formatted(&broken_up(&untidy, random), &tree);

        // A program may print its line numbers, so the text that is run has the same lines.
        let before = runner.run(&original, setting.reference());
        let after = runner.run(&tidy, setting.reference());
        assert_eq!(after.difference_from(&before, &program), None);
    }
    println!("{mended} of {count} unevenly indented programs were mended");
    assert!(mended >= count / 2, "too few were mended");
}
