//! Converts between paths and `file:` URIs.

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
    let is_local = matches!(host, "" | "localhost");
    match (cfg!(windows), is_local) {
        // The path of `file:///C:/a` is `/C:/a`.
        (true, true) => Some(path.trim_start_matches('/').replace('/', "\\").into()),
        (true, false) => Some(format!("//{host}{path}").replace('/', "\\").into()),
        (false, true) => Some(path.into_owned().into()),
        (false, false) => None,
    }
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let mut text = without_dots(path)?.into_os_string().into_string().ok()?;
    if cfg!(windows) {
        text = text.replace('\\', "/");
        text = match text.strip_prefix("//") {
            Some(host_and_path) => host_and_path.into(),
            None => format!("/{text}"),
        };
    }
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
