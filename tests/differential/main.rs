//! Compares the JIT with the interpreter on random programs, and shrinks any on which they differ.
//!
//! `generate/` makes a program from the templates in `grammar/`, and `campaign.rs` runs it under
//! each setting. `docs/testing.md` says how to choose the seeds.

#[cfg_attr(unix, path = "bounds/unix.rs")]
#[cfg_attr(windows, path = "bounds/windows.rs")]
mod bounds;
mod campaign;
mod formatting;
mod generate;
mod grammar;
mod options;
mod outcome;
mod program;
mod random;
mod runner;
mod setting;
mod shrink;
mod totals;
mod tree;
mod vocabulary;

#[test]
fn compiled_code_does_what_the_interpreter_does() {
    let totals = campaign::run(&options::Options::from_environment());
    println!("{totals}");
    assert_eq!(totals.failures, 0, "programs failed");
    assert!(
        totals.comparisons_with_compiled_code * 2 > totals.comparisons,
        "too little was compiled"
    );
}
