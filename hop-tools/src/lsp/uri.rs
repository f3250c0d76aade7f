//! `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The file that `uri` names, if it names one. Clients differ in what they escape.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let decoded = percent_decode_str(path);
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStringExt;
        is_local.then(|| std::ffi::OsString::from_vec(decoded.collect()).into())
    }
    #[cfg(not(unix))]
    {
        let path = decoded.decode_utf8().ok()?.replace('/', "\\");
        Some(match is_local {
            true => path.trim_start_matches('\\').into(),
            false => format!("\\\\{host}{path}").into(),
        })
    }
}

/// The URI of an absolute `path`.
pub fn from_path(path: &Path) -> String {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        let plain = path.to_string_lossy().replace('\\', "/");
        bytes = plain.replace("//?/UNC/", "//").replace("//?/", "").into();
    }
    let start = match bytes[..] {
        [b'/', b'/', ..] if cfg!(windows) => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{start}{}", percent_encode(&bytes, ESCAPED))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_path() {
        let path = Path::new("/a b/é#%.hop");
        assert_eq!(from_path(path), "file:///a%20b/%C3%A9%23%25.hop");
        for uri in [
            "file:///a%20b/%c3%a9%23%25.hop",
            "FILE://localhost/a b/é%23%25.hop",
            "file:/a b/é%23%25.hop",
        ] {
            assert_eq!(to_path(uri).as_deref(), Some(path), "{uri}");
        }
        assert_eq!(to_path("untitled:Untitled-1"), None);
        assert_eq!(to_path("file://elsewhere/a.hop"), None);
    }
}
