//! Links, which hold a whole project in the fragment of an address. `docs/playground.md` gives the
//! format. Every link that a release wrote must open in all later ones.

use std::io::{Read, Write};

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use cinq::Error;
use cinq_session::usage;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use crate::project::{Chance, File, Project};

const VERSION: u32 = 1;

/// The most bytes of a fragment, and of the JSON that it unpacks to.
const MOST_BYTES: usize = 1 << 20;

const MOST_FILES: usize = 100;

/// A fragment with this ending asks for the compact page.
const EMBED: &str = "&embed";

/// All that a link holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Link {
    /// The files and their options.
    pub project: Project,
    /// Where its maker was in the run, if they were stepping through it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub watch: Option<Bookmark>,
}

/// One step of one run, and how it was being looked at.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Bookmark {
    /// The seed and the input of the run.
    pub chance: Chance,
    /// The call that is watched in place of the program's own forms.
    pub call: Option<Call>,
    /// The step that is shown.
    pub step: u64,
    /// The name of the large view.
    pub view: String,
}

/// A call that `cinq explain` measured, at one size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
    /// An expression in `n`.
    pub text: String,
    /// The value of `n`.
    pub n: u32,
}

impl Link {
    /// The fragment that holds it, without the `#`.
    pub fn fragment(&self) -> Result<String, Error> {
        let json = serde_json::to_vec(self).map_err(|why| usage(why.to_string()))?;
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::best());
        let packed = packer.write_all(&json).and_then(|()| packer.finish());
        let packed = packed.map_err(|why| usage(why.to_string()))?;
        let fragment = format!("v{VERSION}={}", BASE64_URL_SAFE_NO_PAD.encode(packed));
        if json.len().max(fragment.len()) > MOST_BYTES || self.project.files.len() > MOST_FILES {
            return Err(usage(format!("{}. Download the files to share them", limits())));
        }
        Ok(fragment)
    }

    /// What a fragment holds, or why it cannot be opened.
    pub fn open(fragment: &str) -> Result<Link, Error> {
        let fragment = fragment.strip_suffix(EMBED).unwrap_or(fragment);
        if fragment.len() > MOST_BYTES {
            return Err(too_large());
        }
        let (key, value) = fragment.split_once('=').unwrap_or((fragment, ""));
        let link = match (key, key.strip_prefix('v').map(str::parse::<u32>)) {
            ("code", _) => of_code(value)?,
            (_, Some(Ok(VERSION))) => unpack(value)?,
            (_, Some(Ok(version))) if version > VERSION => {
                return Err(usage(format!(
                    "this link is of version {version}, which needs a newer playground"
                )));
            }
            _ => return Err(damaged("it starts with neither #code= nor #v1=")),
        };
        if link.project.files.len() > MOST_FILES {
            return Err(too_large());
        }
        link.project.main_file().map_err(|error| damaged(error.message()))?;
        link.project.settings.options().map(drop).map_err(|error| damaged(error.message()))?;
        Ok(link)
    }
}

fn of_code(encoded: &str) -> Result<Link, Error> {
    let text = percent_decode_str(encoded).decode_utf8();
    let text = text.map_err(|_| damaged("its program is not percent-encoded UTF-8"))?.into();
    let files = vec![File { name: "program.scm".into(), text }];
    Ok(Link { project: Project { files, ..Project::default() }, watch: None })
}

fn unpack(encoded: &str) -> Result<Link, Error> {
    let cut = || damaged("part of it is missing or changed. Was all of it copied?");
    let packed = BASE64_URL_SAFE_NO_PAD.decode(encoded).map_err(|_| cut())?;
    let mut json = Vec::new();
    let mut unpacker = ZlibDecoder::new(&packed[..]).take(MOST_BYTES as u64 + 1);
    unpacker.read_to_end(&mut json).map_err(|_| cut())?;
    if json.len() > MOST_BYTES {
        return Err(too_large());
    }
    serde_json::from_slice(&json).map_err(|why| damaged(&why.to_string()))
}

fn damaged(why: &str) -> Error {
    usage(format!("this link is damaged: {why}"))
}

fn too_large() -> Error {
    usage(format!("this link is too large: {}", limits()))
}

fn limits() -> String {
    format!("a link holds at most {MOST_FILES} files and {} MiB", MOST_BYTES >> 20)
}
