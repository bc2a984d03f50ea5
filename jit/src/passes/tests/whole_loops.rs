//! The passes that copy a counted loop, and the loops that they must leave alone.

use super::*;

/// A loop from 0 to 99 over two arrays `v0` and `v1`. Its `body` has the counter `v3`, the total
/// `v4` and the exit `exit1`, and gives the next total as `v12`.
fn loop_over_arrays(body: &str) -> String {
    format!(
        "block0():
            v0 = input 0
            v1 = input 1
            exit0: []
            jump block1(0, 0)
        block1(v3: int, v4: int):
            exit1: [v3, v4]
            {body}
            v13 = int_less v3, 99
            branch v13, block2, block3
        block2():
            v14 = int_add v3, 1
            jump block1(v14, v12)
        block3():
            return v12"
    )
}

const ADD_TO_TOTAL: &str = "
    v5 = load_element ints v0, v3
    v6 = int_add v4, v5
    v12 = narrow v6 else exit1";

fn is_vectorised(body: &str) -> bool {
    after(&[vectorise::run], &loop_over_arrays(body)).contains("vector_")
}

#[test]
fn a_total_of_integers_is_vectorised() {
    assert!(is_vectorised(ADD_TO_TOTAL));
}

#[test]
fn a_turn_that_reads_what_the_last_one_wrote_is_not_vectorised() {
    let with_store_at = |offset: &str| {
        format!(
            "{ADD_TO_TOTAL}
            v7 = int_add v3, {offset}
            store_element ints v0, v7, v5"
        )
    };
    let has_vector_loop = |offset| {
        let passes = [vectorise::run, simplify::run, dead_code::run];
        after(&passes, &loop_over_arrays(&with_store_at(offset))).contains("vector_store")
    };
    assert!(has_vector_loop("-1"));
    assert!(!has_vector_loop("1"));
}

#[test]
fn a_recurrence_that_is_no_sum_is_not_vectorised() {
    assert!(!is_vectorised(
        "v5 = load_element ints v0, v3
        v6 = int_multiply v4, v5
        v12 = narrow v6 else exit1"
    ));
}

#[test]
fn a_loop_that_still_checks_its_index_is_not_vectorised() {
    assert!(!is_vectorised(&format!(
        "v7 = guard_index v3, 50 else exit1
        {ADD_TO_TOTAL}"
    )));
}

#[test]
fn boxed_elements_are_not_vectorised() {
    assert!(!is_vectorised(&format!(
        "{ADD_TO_TOTAL}
        store_element values v1, v3, v5"
    )));
}

#[test]
fn a_loop_that_calls_is_not_unrolled() {
    let body = format!(
        "{ADD_TO_TOTAL}
        v7 = perform v5"
    );
    check_unchanged(unroll::run, &loop_over_arrays(&body));
}

#[test]
fn a_loop_that_may_start_an_iteration_still_resets_the_stamp() {
    check_unchanged(
        stamps::run,
        "block0():
            v0 = input 0
            exit0: [v0]
            v1 = guard_layout layout12 v0 else exit0
            jump block1()
        block1():
            store layout12.3 v1, 0
            v2 = perform v1
            jump block1()",
    );
}
