//! Texts for the module `grammars` that are too long to parse under `--gc-stress`.

mod project;

use project::Project;

const CHAINS: &str = r#"import "grammars" as grammars

def g = object {
    inherit grammars.executableGrammar
    def direct is public = (direct ~ char "-" ~ one).wrapper { a, _, b -> a - b } | one
    def both is public = difference | one
    def difference = (both ~ char "-" ~ both).wrapper { a, _, b -> a - b }
    def one = char "1".wrapper { 1 }
}

def chain = "1" ++ ("-1" * 200000)
print(g.direct.parse(chain))
print(g.both.parse(chain))"#;

#[test]
fn a_long_left_recursive_chain_takes_no_stack() {
    let project = Project::of(&[("main.grace", CHAINS)]);
    for engine in ["interpreter", "jit", "eager"] {
        let printed = project.run(&["run", "--engine", engine, "main.grace"]);
        assert_eq!(printed, "-199999\n-199999\n", "{engine}");
    }
}
