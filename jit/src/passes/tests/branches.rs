//! The passes that replace branches, by selections and by jump tables.

use super::*;

/// A choice between `v5`, which `arm` computes, and `other`.
fn choice(arm: &str, other: &str) -> String {
    format!(
        "block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = int_less v2, 10
            branch v3, block1, block2
        block1():
            {arm}
            jump block3(v5)
        block2():
            jump block3({other})
        block3(v6: any):
            return v6"
    )
}

const INCREMENT: &str = "
    v4 = int_add v2, 1
    v5 = narrow v4 else exit0";

#[test]
fn a_check_for_overflow_comes_after_the_selection() {
    check(
        &[selects::run],
        &choice(INCREMENT, "v2"),
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = int_less v2, 10
            v4 = int_add v2, 1
            v23 = select v3, v4, v2
            v5 = narrow v23 else exit0
            return v5
    "#]],
    );
}

#[test]
fn a_value_that_may_be_no_integer_is_not_checked_for_overflow() {
    check_unchanged(selects::run, &choice(INCREMENT, "v1"));
}

#[test]
fn a_load_is_not_made_on_the_wrong_path() {
    check_unchanged(selects::run, &choice("v5 = load layout20.0 v1", "v2"));
}

#[test]
fn a_division_is_not_made_on_the_wrong_path() {
    check_unchanged(selects::run, &choice("v5 = int_modulo 7, v2", "v2"));
}

/// Five tests of `v0`, with `between` before the third.
fn chain(between: &str) -> String {
    let mut text = "block0():\nv0 = input 0\n".to_string();
    for case in 1..=5 {
        let taken = 2 * case - 1;
        let next = 2 * case;
        text += if case == 3 { between } else { "" };
        text += &format!(
            "
            v{case} = int_equal v0, {case}
            branch v{case}, block{taken}, block{next}
            block{taken}():
            return {case}
            block{next}():
            "
        );
    }
    text + "return 0"
}

#[test]
fn a_jump_table_does_not_pass_by_an_effect() {
    assert!(after(&[jump_tables::run], &chain("")).contains("switch"));
    check_unchanged(jump_tables::run, &chain("v9 = perform v0"));
}

#[test]
fn an_exit_that_resumes_in_one_arm_stays_there() {
    let arm = "
        exit1: [v2]
        v4 = int_add v2, 1
        v5 = narrow v4 else exit1";
    check_unchanged(selects::run, &choice(arm, "v2"));
}
