//! Decides whether one type conforms to another, and if not, why.
//!
//! Results are covariant and parameters contravariant; which parameters meet is for
//! [`gracejit_ir::compatibility`] to say. A recursive type leads back to a pair that is being
//! compared, and that pair is assumed to conform. `Unknown` conforms both ways to every type.

use super::Checker;
use super::methods::{Method, Signature};
use super::model::{Type, TypeId};
use gracejit_ir::compatibility::{Incompatibility, answerers};
use gracejit_ir::table::{Entry, Lookup};
use gracejit_ir::{MethodName, Selector};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(Default)]
pub struct Verdicts {
    /// The pairs that are assumed to conform, and those shown to, given the ones before them.
    conforming: IndexSet<(TypeId, TypeId), FxBuildHasher>,
    /// Assumptions only help, so a failure is final.
    failing: FxHashSet<(TypeId, TypeId)>,
}

/// What is asked of a type, for one name.
pub struct Promise<'a, 'n> {
    pub name: &'n MethodName,
    pub signature: Signature<'a>,
    pub is_public: bool,
}

/// How a type falls short of one signature.
pub enum Flaw {
    Missing,
    Confidential,
    Refuses {
        offered: MethodName,
        request: Selector,
    },
    Parameter {
        offered: TypeId,
        wanted: TypeId,
    },
    Result {
        offered: TypeId,
        wanted: TypeId,
    },
}

impl<'a> Checker<'a> {
    pub(super) fn conforms(&mut self, offered: TypeId, wanted: TypeId) -> bool {
        let pair = (offered, wanted);
        if offered == wanted || offered == TypeId::UNKNOWN || wanted == TypeId::UNKNOWN {
            return true;
        }
        if self.verdicts.failing.contains(&pair) {
            return false;
        }
        let (position, true) = self.verdicts.conforming.insert_full(pair) else {
            return true;
        };
        let verdict = self
            .inquire(|checker| checker.misfit(offered, wanted).is_none())
            .unwrap_or(true);
        if !verdict {
            self.verdicts.conforming.truncate(position);
            self.verdicts.failing.insert(pair);
        }
        verdict
    }

    /// The pieces of an alternative of `offered` that fits no alternative of `wanted`.
    fn misfit(&mut self, offered: TypeId, wanted: TypeId) -> Option<Vec<TypeId>> {
        let choices = self.alternatives(offered);
        let targets = self.alternatives(wanted);
        let fits = |checker: &mut Self, pieces: &Vec<TypeId>| {
            pieces.contains(&TypeId::UNKNOWN)
                || targets.contains(pieces)
                || targets
                    .iter()
                    .any(|target| checker.has_all(offered, pieces, wanted, target))
        };
        choices.iter().find(|pieces| !fits(self, pieces)).cloned()
    }

    fn has_all(
        &mut self,
        offered: TypeId,
        pieces: &[TypeId],
        wanted: TypeId,
        target: &[TypeId],
    ) -> bool {
        let answering = self.answering(pieces);
        self.demands(target)
            .into_iter()
            .filter(|demand| !pieces.contains(demand))
            .all(|demand| {
                let is_parameter = matches!(self.types[demand], Type::Parameter(_));
                let table = self.table(demand);
                let is_met = |entry: &Entry<_>| {
                    !entry.is_public || self.flaw(offered, &answering, wanted, entry).is_none()
                };
                !is_parameter && table.entries().all(is_met)
            })
    }

    /// Every way in which `offered` falls short of the alternative of `wanted` that it comes
    /// nearest to.
    pub(super) fn flaws(&mut self, offered: TypeId, wanted: TypeId) -> Vec<(MethodName, Flaw)> {
        let Some(pieces) = self.misfit(offered, wanted) else {
            return Vec::new();
        };
        let answering = self.answering(&pieces);
        let targets = self.alternatives(wanted);
        let each = targets.iter().map(|target| {
            let mut found = indexmap::IndexMap::new();
            for demand in self
                .demands(target)
                .into_iter()
                .filter(|demand| !pieces.contains(demand))
            {
                for entry in self.table(demand).entries().filter(|entry| entry.is_public) {
                    found.extend(
                        self.flaw(offered, &answering, wanted, entry)
                            .map(|flaw| (entry.name.clone(), flaw)),
                    );
                }
            }
            Vec::from_iter(found)
        });
        each.min_by_key(Vec::len).unwrap_or_default()
    }

    /// Any one piece may supply the signature, but extras count only for what the type leaves out.
    fn flaw(
        &mut self,
        offered: TypeId,
        answering: &[TypeId],
        wanted: TypeId,
        entry: &Entry<Method<'a>>,
    ) -> Option<Flaw> {
        let promise = Promise {
            name: &entry.name,
            signature: self.signature(&entry.payload, wanted),
            is_public: true,
        };
        let mut worst = Flaw::Missing;
        for &piece in answering {
            if matches!(self.types[piece], Type::Extras(..)) && !matches!(worst, Flaw::Missing) {
                break;
            }
            let flaw = self.flaw_in(piece, offered, &promise)?;
            if matches!(worst, Flaw::Missing) {
                worst = flaw;
            }
        }
        let may_be_supplied =
            matches!(worst, Flaw::Missing | Flaw::Confidential) && self.is_open(answering);
        (!may_be_supplied).then_some(worst)
    }

    pub(super) fn flaw_in(
        &mut self,
        piece: TypeId,
        offered: TypeId,
        promise: &Promise<'a, '_>,
    ) -> Option<Flaw> {
        let table = self.table(piece);
        let promised = &promise.signature;
        let mut refused = None;
        let outcome = answerers(&table, promise.name, |method, own, theirs| {
            let offered = self
                .signature(&method.payload, offered)
                .parameter(own)
                .of_type;
            let wanted = promised.parameter(theirs).of_type;
            let accepts = self.conforms(wanted, offered);
            if !accepts {
                refused.get_or_insert(Flaw::Parameter { offered, wanted });
            }
            accepts
        });
        match outcome {
            Ok(methods) if promise.is_public && methods.iter().any(|method| !method.is_public) => {
                Some(Flaw::Confidential)
            }
            Ok(methods) => methods.into_iter().find_map(|method| {
                let offered = self.signature(&method.payload, offered).result;
                let wanted = promised.result;
                (!self.conforms(offered, wanted)).then_some(Flaw::Result { offered, wanted })
            }),
            Err(Incompatibility::Parameter) => refused,
            Err(Incompatibility::TooIntricate) => None,
            Err(Incompatibility::Request(request)) => {
                let namesake = match (table.lookup(&request), promise.name) {
                    (Lookup::Mismatch(own, _), _) => Some(own),
                    (_, MethodName::Linear(_)) => None,
                    _ => table
                        .entries()
                        .find(|own| own.name.prefix()[0].name == request.parts()[0].name),
                };
                Some(namesake.map_or(Flaw::Missing, |own| Flaw::Refuses {
                    offered: own.name.clone(),
                    request,
                }))
            }
        }
    }
}
