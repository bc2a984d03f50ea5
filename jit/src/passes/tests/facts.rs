//! What the passes may and may not conclude from the facts of fields.

use super::*;

#[test]
fn validity_is_checked_though_only_the_type_of_a_field_was_used() {
    check(
        &[simplify::run, dead_code::run, trust::run, dead_code::run],
        "block0():
            v0 = input 0
            v1 = perform v0
            exit0: [v0]
            v2 = load layout20.0 v0
            v3 = trust layout21 v2 else exit0
            v4 = has_layout layout21 v3
            v5 = box_bit v4
            return v5",
        expect![[r#"
            block0():
                v0 = input 0
                v1 = perform v0
                exit0: [v0]
                guard_valid else exit0
                return true
        "#]],
    );
}

#[test]
fn a_call_late_in_a_loop_puts_its_start_in_doubt() {
    let graph = "
        block0():
            v0 = input 0
            jump block1()
        block1():
            exit0: [v0]
            v1 = load layout20.0 v0
            v2 = trust int v1 else exit0
            v3 = perform v2
            jump block1()";
    assert!(after(&[trust::run], graph).contains("guard_valid"));
}

#[test]
fn a_shared_field_is_read_again_after_a_store_to_any_class() {
    let around_store_to = |location: &str| {
        let graph = format!(
            "block0():
                v0 = input 0
                v1 = input 1
                v2 = load_shared layout20.3 v0
                store {location} v1, 5
                v3 = load_shared layout20.3 v0
                v4 = perform v2, v3
                return v4"
        );
        after(&[loads::run], &graph).matches("load_shared").count()
    };
    assert_eq!(around_store_to("layout21.3"), 2);
    assert_eq!(around_store_to("layout21.2"), 1);
    // That is a list, which has no fields.
    assert_eq!(around_store_to("layout12.3"), 1);
}

#[test]
fn only_a_power_of_two_has_an_exact_reciprocal() {
    check_unchanged(
        reciprocals::run,
        "block0():
            v0 = input 0
            v1 = unbox_float v0
            v2 = float_divide v1, 10.0f
            v3 = box_float v2
            return v3",
    );
}
