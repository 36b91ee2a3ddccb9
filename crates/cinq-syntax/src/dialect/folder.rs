//! The text of a prelude's files.

/// One folder of `dialects`, whose files are compiled in.
pub(super) struct Folder {
    pub path: &'static str,
    pub texts: &'static [&'static str],
}

impl Folder {
    pub fn texts(&self) -> Vec<&'static str> {
        let edited = if cfg!(debug_assertions) { self.on_disk() } else { None };
        edited.unwrap_or_else(|| self.texts.to_vec())
    }

    /// The folder's files under `CINQ_PRELUDES`, so that an edit can be tried without a build.
    #[allow(clippy::disallowed_methods, reason = "only a contributor's debug build does this")]
    fn on_disk(&self) -> Option<Vec<&'static str>> {
        let root = std::path::PathBuf::from(std::env::var_os("CINQ_PRELUDES")?);
        let paths = std::fs::read_dir(root.join(self.path)).ok()?.flatten().map(|file| file.path());
        let paths = paths.filter(|path| path.extension().is_some_and(|found| found == "scm"));
        paths.map(|path| Some(&*std::fs::read_to_string(path).ok()?.leak())).collect()
    }
}
