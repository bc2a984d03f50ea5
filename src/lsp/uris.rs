//! Converts between paths and `file:` URIs.

use gracejit_runtime::os;
use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Component, Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// There is none for a text that is in no file, such as `untitled:1`.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    if !uri.scheme()?.eq_lowercase("file") {
        return None;
    }
    let path = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    let host = uri.authority().map_or("", |authority| authority.as_str());
    let host = Some(host).filter(|host| !matches!(*host, "" | "localhost"));
    os::path_in_uri(host, &path)
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let text = os::uri_text_of(without_dots(path)?)?;
    let encoded = utf8_percent_encode(&text, ESCAPED);
    format!("file://{encoded}").parse().ok()
}

/// An editor would take `a/../b` and `b` for two files. Links stay as the user knows them, unless
/// one of them makes `..` lead elsewhere.
fn without_dots(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    match path.canonicalize() {
        Ok(real) if plain.canonicalize().ok().as_ref() != Some(&real) => Some(real),
        _ => Some(plain),
    }
}
