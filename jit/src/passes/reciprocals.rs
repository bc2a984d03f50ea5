//! Multiplies by the reciprocal instead of dividing by a power of two, which takes several times as
//! long.
//!
//! ```text
//! before                          │ after reciprocals
//! block0():                       │ block0():
//!     v0 = input 0                │     v0 = input 0
//!     v1 = unbox_float v0         │     v1 = unbox_float v0
//!     v2 = float_divide v1, 4.0f  │     v2 = float_multiply v1, 0.25f
//!     v3 = float_divide v2, 3.0f  │     v3 = float_divide v2, 3.0f
//!     v4 = box_float v3           │     v4 = box_float v3
//!     return v4                   │     return v4
//! ```
//!
//! It is sound because the reciprocal is exact, so both round the same number.
//!
//! The usual term is *strength reduction*: see Muchnick, "Advanced Compiler Design and
//! Implementation" (1997).

use crate::graph::{FloatOp, Graph, Op};

pub fn run(graph: &mut Graph) {
    for node in graph.nodes.keys() {
        if graph[node].op == Op::Arithmetic(FloatOp::Divide)
            && let Some(divisor) = graph.as_float(graph[node].arguments[1])
            && has_exact_reciprocal(divisor)
        {
            graph[node].op = Op::Arithmetic(FloatOp::Multiply);
            graph[node].arguments[1] = graph.float(divisor.recip());
        }
    }
}

/// Only a power of two has one. The bits of its fraction are all zero.
fn has_exact_reciprocal(divisor: f64) -> bool {
    const SIGN_AND_EXPONENT_BITS: u32 = 12;
    let fraction = divisor.to_bits() << SIGN_AND_EXPONENT_BITS;
    fraction == 0 && divisor.is_normal() && divisor.recip().is_normal()
}
