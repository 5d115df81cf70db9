//! The manifest: the one file of some pages whose name and content are not fixed.

use json_event_parser::{JsonEvent, SliceJsonParser};

use super::root::VERSION;
use crate::compact::CollectVec;
use crate::compact::paged::{PageFile, damaged};
use crate::{Error, ErrorKind, Result};

const FORMAT: &str = "trefoil-pages";

/// What a reader needs in order to start.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Manifest {
    /// The name of the root.
    pub root: String,
    /// The names of the pages that every search reads, which are best fetched together with the root.
    pub preload: Vec<String>,
    /// The root of the version before, whose files are still there.
    pub previous: Option<String>,
    /// The number of quads.
    pub triples: usize,
    /// The number of files with the root, and their size.
    pub files: usize,
    pub bytes: u64,
}

impl Manifest {
    pub const NAME: &str = "manifest.json";

    /// As JSON. Names of pages need no escapes.
    pub fn encode(&self) -> String {
        let Self { root, preload, previous, triples, files, bytes } = self;
        let preload: Vec<String> = preload.iter().map(|name| format!("\"{name}\"")).collect_vec();
        let previous = previous.as_ref().map(|name| format!(",\"previous\":\"{name}\"")).unwrap_or_default();
        format!(
            "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\"root\":\"{root}\",\"preload\":[{}],\
             \"triples\":{triples},\"files\":{files},\"bytes\":{bytes}{previous}}}\n",
            preload.join(",")
        )
    }

    pub fn decode(json: &[u8]) -> Result<Self> {
        let (mut manifest, mut key, mut is_ours) = (Self::default(), String::new(), false);
        let mut parser = SliceJsonParser::new(json);
        loop {
            match (key.as_str(), parser.parse_next().map_err(|_| damaged("the manifest is not JSON"))?) {
                (_, JsonEvent::Eof) => break,
                (_, JsonEvent::ObjectKey(name)) => key = name.into_owned(),
                ("format", JsonEvent::String(format)) => is_ours = format == FORMAT,
                ("version", JsonEvent::Number(version)) if version.parse() != Ok(VERSION) => {
                    return Err(Error::new(ErrorKind::Snapshot, "The pages were published by a newer Trefoil"));
                }
                ("root", JsonEvent::String(name)) => manifest.root = name.into_owned(),
                ("preload", JsonEvent::String(name)) => manifest.preload.push(name.into_owned()),
                ("previous", JsonEvent::String(name)) => manifest.previous = Some(name.into_owned()),
                ("triples", JsonEvent::Number(number)) => manifest.triples = number.parse().unwrap_or_default(),
                ("files", JsonEvent::Number(number)) => manifest.files = number.parse().unwrap_or_default(),
                ("bytes", JsonEvent::Number(number)) => manifest.bytes = number.parse().unwrap_or_default(),
                _ => {}
            }
        }
        let are_pages = [&manifest.root]
            .into_iter()
            .chain(&manifest.preload)
            .chain(&manifest.previous)
            .all(|name| PageFile::hash_of(name).is_some());
        if is_ours && are_pages { Ok(manifest) } else { Err(damaged("this is not a manifest of Trefoil's pages")) }
    }
}
