//! Learns from guards that fail.
//!
//! A guard may fail now and then at no more cost than finishing one activation in the interpreter.
//! One that keeps failing has its root compiled again, from the feedback gathered meanwhile. Each
//! recompilation waits longer and guesses less than the last, so their number is bounded.

use super::Driver;
use crate::exit_table::{GuardRecord, Reason};
use crate::unit::{ExitListener, Unit};
use gracejit_runtime::compiler::{Runtime, control};
use std::cell::RefCell;

/// Code that has been superseded stays in use, unless one of its guards fails this much more often.
const HOPELESS_FAILURES: u32 = 300;

impl ExitListener for RefCell<Driver> {
    fn guard_failed(&self, runtime: &mut Runtime, unit: &Unit, guard: &GuardRecord) {
        runtime.as_compiler(|runtime| self.borrow_mut().count_failure(runtime, unit, guard));
    }
}

impl Driver {
    fn count_failure(&mut self, runtime: &mut Runtime, unit: &Unit, guard: &GuardRecord) {
        runtime.note_deoptimisation();
        let count = guard.count.get().saturating_add(1);
        guard.count.set(count);
        self.trace(|| {
            let location = guard.origin.code.location(guard.origin.pc);
            format!(
                "deoptimised {} at {location}: {}",
                unit.root,
                guard.reason.text()
            )
        });
        if let Some(journal) = &mut self.journal {
            journal.note_deoptimisation(runtime.elapsed(), unit.number, guard);
        }
        if let (Reason::Forced, Some(period)) =
            (guard.reason, self.settings.testing.force_exits_every)
        {
            self.forced_exit_counter.set(period.get());
        }
        // Invalid code has been withdrawn already, and its guesses no longer matter.
        if matches!(guard.reason, Reason::Poll | Reason::Forced) || !unit.validity.holds() {
            return;
        }

        let compilations = self.history(unit.root).compilations;
        let tolerance = if self.settings.eager {
            2
        } else {
            2 + compilations.pow(2) / 2
        };
        if count >= tolerance && !unit.is_superseded.replace(true) {
            self.recompile(runtime, unit, guard);
        }
        self.install_finished(runtime);
        if count >= tolerance + HOPELESS_FAILURES {
            self.uninstall(unit);
        }
    }

    fn recompile(&mut self, runtime: &mut Runtime, unit: &Unit, guard: &GuardRecord) {
        let place = guard.origin.place();
        if guard.reason == Reason::ShiftedList {
            control::note_shifted_list(place);
        } else if place.code.site(place.pc).digest() == guard.origin.feedback {
            // The interpreter has been through here since, and learnt nothing. The same feedback
            // would lead to the same guard, so the site must remember that the guess was wrong.
            match guard.is_hoisted {
                true => control::note_wrong_hoisting(place),
                false => control::note_wrong_guess(place),
            }
        }
        if guard.reason == Reason::OtherLayout {
            control::note_late_layout(place);
        }
        self.compile(runtime, unit.root);
    }
}
