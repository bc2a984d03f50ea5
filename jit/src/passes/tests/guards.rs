//! The passes that remove, weaken and move guards, and place polls.

use super::*;

#[test]
fn a_second_guard_on_the_same_value_goes() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = perform v1
            exit1: [v0]
            v4 = guard_int v0 else exit1
            return v4";
    check(
        &[redundancy::run, simplify::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = perform v1
            exit1: [v0]
            return v2
    "#]],
    );
}

#[test]
fn a_branch_on_a_layout_proves_a_guard() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = has_layout layout20 v0
            branch v2, block1, block2
        block1():
            v3 = guard_layout layout20 v0 else exit0
            return v3
        block2():
            v4 = guard_layout layout21 v0 else exit0
            return v4";
    check(
        &[redundancy::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = has_layout layout20 v0
            branch v2, block1, block2
        block1():
            v3 = refine v0
            return v3
        block2():
            v4 = guard_layout layout21 v0 else exit0
            return v4
    "#]],
    );
}

#[test]
fn a_guard_on_another_path_proves_nothing() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = same v0, v1
            branch v2, block1, block2
        block1():
            v3 = guard_int v0 else exit0
            jump block3()
        block2():
            jump block3()
        block3():
            v4 = guard_int v0 else exit0
            return v4";
    check_unchanged(redundancy::run, graph);
}

#[test]
fn a_counter_below_its_limit_cannot_overflow() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            jump block1(0)
        block1(v3: int):
            v4 = int_less v3, v2
            branch v4, block2, block3
        block2():
            v5 = int_add v3, 1
            v6 = narrow v5 else exit0
            v7 = int_modulo v3, 7
            jump block1(v6)
        block3():
            return v3";
    check(
        &[ranges::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            jump block1(0)
        block1(v3: int):
            v4 = int_less v3, v2
            branch v4, block2, block3
        block2():
            v5 = int_add v3, 1
            v6 = refine v5
            v7 = int_unsigned_modulo v3, 7
            jump block1(v6)
        block3():
            return v3
    "#]],
    );
}

#[test]
fn adding_a_positive_constant_checks_one_end() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = int_add v2, 1
            v4 = narrow v3 else exit0
            return v4";
    check(
        &[ranges::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = int_add v2, 1
            v4 = narrow_high v3 else exit0
            return v4
    "#]],
    );
}

#[test]
fn a_product_of_unknowns_keeps_every_check() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            v3 = guard_int v1 else exit0
            v4 = int_multiply v2, v3
            guard_sign v4, v2, v3 else exit0
            v5 = narrow v4 else exit0
            v6 = int_modulo v5, 7
            return v5";
    check_unchanged(ranges::run, graph);
}

#[test]
fn a_check_for_an_integer_implies_initialised() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            guard_initialised v0 else exit0
            v2 = guard_int v0 else exit0
            return v2";
    check(
        &[strengthen::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            return v2
    "#]],
    );
}

#[test]
fn a_check_before_an_effect_is_not_put_off() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            guard_initialised v0 else exit0
            v2 = perform v1
            exit1: [v0]
            v3 = guard_int v0 else exit1
            return v3";
    check_unchanged(strengthen::run, graph);
}

#[test]
fn invariant_guards_and_loads_leave_the_loop() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            jump block1()
        block1():
            exit1: [v1]
            v2 = guard_layout layout20 v0 else exit1
            v3 = load layout20.0 v2
            store layout20.1 v2, v3
            jump block1()";
    check(
        &[hoist::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            v3 = load layout20.0 v2
            jump block1()
        block1():
            exit1: [v1]
            store layout20.1 v2, v3
            jump block1()
    "#]],
    );
}

#[test]
fn a_load_stays_in_a_loop_that_makes_a_request() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            jump block1()
        block1():
            exit1: [v1]
            v3 = load layout20.0 v2
            v4 = perform v3
            jump block1()";
    check_unchanged(hoist::run, graph);
}

#[test]
fn a_bounds_check_on_one_path_stays_there() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_int v0 else exit0
            jump block1()
        block1():
            exit1: [v1]
            v3 = perform v1
            v4 = same v3, true
            branch v4, block2, block3
        block2():
            v5 = guard_index v2, 8 else exit1
            jump block4()
        block3():
            jump block4()
        block4():
            jump block1()";
    check_unchanged(hoist::run, graph);
}

#[test]
fn a_method_that_allocates_and_calls_checks_heap_and_stack() {
    let graph = "
        block0():
            v0 = input 0
            v1 = allocate layout20 v0
            v2 = perform v1
            return v2";
    check(
        &[polls::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            check_stack
            poll
            v1 = allocate layout20 v0
            v2 = perform v1
            poll
            return v2
    "#]],
    );
}

#[test]
fn a_loop_that_does_not_allocate_polls_only_for_an_interrupt() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            jump block1()
        block1():
            exit1: [v1]
            poll else exit1
            jump block1()";
    check(
        &[polls::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            jump block1()
        block1():
            exit1: [v1]
            poll_interrupt else exit1
            jump block1()
    "#]],
    );
}

#[test]
fn a_leaf_that_does_not_allocate_checks_nothing() {
    let graph = "
        block0():
            v0 = input 0
            return v0";
    check_unchanged(polls::run, graph);
}

#[test]
fn a_conversion_without_an_exit_keeps_the_number_that_it_was_given() {
    let graph = "
        block0():
            v0 = input 0
            exit0: [v0]
            v1 = guard_layout number v0 else exit0
            v2 = guard_layout layout20 v0 else exit0
            v3 = to_float v1
            v4 = box_float v3
            return v4";
    assert!(after(&[redundancy::run], graph).contains("v3 = to_float v1\n"));
}
