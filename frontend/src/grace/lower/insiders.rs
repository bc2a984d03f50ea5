//! Lowers an explicit request under the policy `confidential-from-inside`.
//!
//! The request may reach confidential methods if its receiver turns out to be one of the objects
//! that it is written in. That is a test of identity for each of them, in ordinary bytecode, so the
//! runtime knows nothing of the policy:
//!
//! ```text
//! if receiver is self or receiver is outer:  request from inside
//! otherwise:                                 request from outside
//! ```

use super::{Destination, Lowerer};
use crate::emitter::Mark;
use crate::grace::names::graph::Receiver;
use crate::grace::syntax::ast::Request;
use gracejit_ir::Operand;

impl Lowerer<'_> {
    /// `operands` begin with the receiver, and are the temporaries since `mark`.
    pub(super) fn send_maybe_inside(
        &mut self,
        mark: Mark,
        request: &Request,
        operands: Vec<Operand>,
        destination: Destination,
    ) -> Operand {
        let insiders = self.analysis.insiders(request.id, &request.selector());
        if insiders.is_empty() {
            return self.send(mark, request, operands, false, destination);
        }
        let span = request.span;
        let result = self.merging(destination, |lowerer, destination| {
            let inside = lowerer.frame.code.target();
            let end = lowerer.frame.code.target();
            // Both requests need the operands, so neither may release them.
            let kept = lowerer.frame.code.mark();
            for object in insiders {
                let candidate =
                    lowerer.receiver(Receiver::Object(object), Destination::Anywhere, span);
                let pair = vec![operands[0], candidate];
                let if_same = Destination::jump_if(true, inside);
                lowerer.primitive(kept, "identical", pair, if_same, span);
            }
            lowerer.send(kept, request, operands.clone(), false, destination);
            lowerer.frame.code.jump(end, span);
            lowerer.frame.code.place(inside);
            lowerer.send(kept, request, operands, true, destination);
            lowerer.frame.code.place(end);
        });
        if destination == Destination::Anywhere {
            return self.frame.code.keep(mark, result, span);
        }
        self.frame.code.release(mark);
        result
    }
}
