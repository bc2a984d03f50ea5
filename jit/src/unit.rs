//! One compilation of a method or a loop, which its code and the driver share.

use crate::build::Root;
use crate::exit_table::{ExitTable, GuardRecord};
use gracejit_runtime::compiler::{Runtime, Validity};
use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

/// Its code holds its address, so it is kept as long as the machine.
pub struct Unit {
    pub number: usize,
    pub root: Root,
    /// It is set when the compilation has succeeded.
    pub installed: OnceCell<Installed>,
    pub validity: Rc<Validity>,
    /// A better version has been asked for.
    pub is_superseded: Cell<bool>,
    pub listener: Weak<dyn ExitListener>,
}

pub struct Installed {
    /// Where the code starts.
    pub address: usize,
    pub exits: ExitTable,
    /// The code reads these.
    pub _tables: Vec<Box<[u8]>>,
}

/// Whoever decides what to do about guards that fail.
pub trait ExitListener {
    /// The interpreter's frames have been rebuilt, so this is a safepoint.
    fn guard_failed(&self, runtime: &mut Runtime, unit: &Unit, guard: &GuardRecord);
}

impl Unit {
    pub fn new(
        number: usize,
        root: Root,
        validity: Rc<Validity>,
        listener: Weak<dyn ExitListener>,
    ) -> Self {
        Self {
            number,
            root,
            installed: OnceCell::new(),
            validity,
            is_superseded: Cell::new(false),
            listener,
        }
    }
}
