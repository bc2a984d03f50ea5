//! The passes that remove allocations and loads.

use super::*;

#[test]
fn an_object_that_does_not_escape_lives_on_in_exits() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = allocate layout20 v0
            store layout20.0 v2, v1
            exit1: [v2]
            v3 = load layout20.0 v2
            v4 = guard_int v3 else exit1
            return v4";
    check(
        &[escape::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            exit1: [v23] v23 = virtual layout20(v1)
            v4 = guard_int v1 else exit1
            return v4
    "#]],
    );
}

#[test]
fn an_object_is_allocated_only_on_the_path_where_it_escapes() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = allocate layout20 uninitialised
            store layout20.0 v2, v0
            v3 = same v0, v1
            branch v3, block1, block2
        block1():
            return v2
        block2():
            v4 = load layout20.0 v2
            return v4";
    check(
        &[escape::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v3 = same v0, v1
            branch v3, block1, block2
        block1():
            v23 = allocate layout20 v0
            return v23
        block2():
            return v0
    "#]],
    );
}

#[test]
fn a_cell_that_a_loop_changes_becomes_a_phi() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = allocate layout10 v0
            jump block1()
        block1():
            v3 = load layout10.0 v2
            v4 = perform v3
            store layout10.0 v2, v4
            jump block1()";
    check(
        &[escape::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            jump block1(v0)
        block1(v22: any):
            v4 = perform v22
            jump block1(v4)
    "#]],
    );
}

#[test]
fn an_object_that_escapes_in_a_loop_is_allocated_once_before_it() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = allocate layout10 v0
            jump block1()
        block1():
            v3 = perform v2
            v4 = load layout10.0 v2
            jump block1()";
    check(
        &[escape::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v21 = allocate layout10 v0
            jump block1()
        block1():
            v3 = perform v21
            v4 = load layout10.0 v21
            jump block1()
    "#]],
    );
}

#[test]
fn a_cycle_is_closed_by_a_store() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = allocate layout10 v0
            v3 = allocate layout20 v2
            store layout10.0 v2, v3
            return v2";
    check(
        &[escape::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v23 = allocate layout20 uninitialised
            v24 = allocate layout10 v23
            store layout20.0 v23, v24
            return v24
    "#]],
    );
}

#[test]
fn a_load_takes_the_value_just_stored() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            v3 = guard_layout layout20 v1 else exit0
            store layout20.0 v2, 7
            store layout20.1 v3, 8
            v4 = load layout20.0 v2
            return v4";
    check(
        &[loads::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            v3 = guard_layout layout20 v1 else exit0
            store layout20.0 v2, 7
            store layout20.1 v3, 8
            return 7
    "#]],
    );
}

#[test]
fn a_store_to_what_may_be_the_same_object_hides_the_value() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            v3 = guard_layout layout20 v1 else exit0
            store layout20.0 v2, 7
            store layout20.0 v3, 8
            v4 = load layout20.0 v2
            return v4";
    check_unchanged(loads::run, graph);
}

#[test]
fn a_request_may_change_any_field() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            v3 = guard_layout layout20 v1 else exit0
            v4 = load layout20.0 v2
            v5 = perform v4
            v6 = load layout20.0 v2
            return v6";
    check_unchanged(loads::run, graph);
}

#[test]
fn a_loop_forgets_what_it_changes() {
    let graph = "
        block0():
            v0 = input 0
            v1 = input 1
            exit0: [v0, v1]
            v2 = guard_layout layout20 v0 else exit0
            v3 = guard_layout layout20 v1 else exit0
            store layout20.0 v2, 7
            jump block1()
        block1():
            v4 = load layout20.0 v2
            store layout20.0 v3, v4
            jump block1()";
    check_unchanged(loads::run, graph);
}

#[test]
fn a_field_that_a_loop_updates_is_read_from_a_phi() {
    let graph = "
        block0():
            v0 = input 0
            exit0: [v0]
            v1 = guard_layout layout20 v0 else exit0
            jump block1()
        block1():
            exit1: [v1]
            v2 = load layout20.0 v1
            v3 = to_float v2 else exit1
            v4 = box_float v3
            store layout20.0 v1, v4
            jump block1()";
    check(
        &[loads::run],
        graph,
        expect![[r#"
        block0():
            v0 = input 0
            exit0: [v0]
            v1 = guard_layout layout20 v0 else exit0
            v23 = load layout20.0 v1
            jump block1(v23)
        block1(v24: any):
            exit1: [v1]
            v3 = to_float v24 else exit1
            v4 = box_float v3
            store layout20.0 v1, v4
            jump block1(v4)
    "#]],
    );
}
