//! Values, heap, objects, interpreter and primitives of gracejit.
