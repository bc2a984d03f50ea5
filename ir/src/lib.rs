//! Bytecode, selectors, name patterns and layout flattening for gracejit.
