//! A thread that does something at regular times, for a system with no timer aimed at one thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const STACK_BYTES: usize = 128 << 10;

/// Once it has been dropped, no tick is under way and no more will come.
pub struct Ticker {
    is_stopping: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Ticker {
    /// If the system has no thread to give, it never ticks.
    pub fn start(period: Duration, mut tick: impl FnMut() + Send + 'static) -> Self {
        let is_stopping = Arc::new(AtomicBool::new(false));
        let must_stop = is_stopping.clone();
        let work = move || {
            let mut due = Instant::now();
            while !must_stop.load(Relaxed) {
                // A sleep may overrun. Ticks that were missed are not made up in a burst.
                let now = Instant::now();
                while due <= now {
                    due += period;
                }
                thread::sleep(due - now);
                tick();
            }
        };
        let builder = thread::Builder::new().name("ticker".into());
        Self {
            is_stopping,
            thread: builder.stack_size(STACK_BYTES).spawn(work).ok(),
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.is_stopping.store(true, Relaxed);
        if let Some(thread) = self.thread.take() {
            // A thread that has panicked has stopped too.
            let _ = thread.join();
        }
    }
}
