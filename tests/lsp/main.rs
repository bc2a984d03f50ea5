//! Talks to `gracejit lsp` as an editor does. In the texts here, `‸` marks a cursor.

mod completion;
mod diagnostics;
mod editor;
mod navigation;
#[cfg(unix)]
mod neovim;
#[path = "../project/mod.rs"]
mod project;
mod protocol;
mod rename;
