//! Each pass is tested by a snapshot of its output, and by graphs that it must leave alone.

mod branches;
mod facts;
mod guards;
mod headers;
mod loops;
mod objects;
mod values;
mod whole_loops;

use super::*;
use expect_test::{Expect, expect};

fn after(passes: &[fn(&mut Graph)], text: &str) -> String {
    let mut graph = Graph::parse(text);
    assert_eq!(verify(&graph), Ok(()));
    for pass in passes {
        pass(&mut graph);
        assert_eq!(verify(&graph), Ok(()));
    }
    graph.to_string()
}

fn check(passes: &[fn(&mut Graph)], text: &str, expected: Expect) {
    expected.assert_eq(&after(passes, text));
}

fn check_unchanged(pass: fn(&mut Graph), text: &str) {
    assert_eq!(after(&[pass], text), after(&[], text));
}

#[test]
fn the_verifier_finds_a_use_that_its_definition_does_not_dominate() {
    let graph = "
        block0():
            v0 = input 0
            v1 = same v0, true
            branch v1, block1, block2
        block1():
            v2 = perform v0
            return v2
        block2():
            return v2";
    assert_eq!(
        verify(&Graph::parse(graph)),
        Err("block2 uses v2 where it is not defined".into())
    );
}
