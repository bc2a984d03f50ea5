//! The optimising compiler of gracejit, above Cranelift.
