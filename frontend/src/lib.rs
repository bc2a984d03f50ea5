//! The front end of gracejit: from source text to bytecode.
