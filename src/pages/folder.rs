//! Where published pages are kept.

use std::collections::BTreeMap;

use crate::Result;
use crate::compact::CollectVec;

/// A flat folder of files. It is implemented for a path on disk, and for a map in memory.
pub trait Folder {
    /// The content of a file, or `None` if there is no such file.
    fn read(&self, name: &str) -> Result<Option<Vec<u8>>>;
    /// Makes or replaces a file, in such a way that nobody sees a part of it.
    fn write(&mut self, name: &str, content: &[u8]) -> Result<()>;
    /// The names of all the files.
    fn list(&self) -> Result<Vec<String>>;
    /// Removes a file.
    fn remove(&mut self, name: &str) -> Result<()>;
}

impl Folder for BTreeMap<String, Vec<u8>> {
    fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.get(name).cloned())
    }

    fn write(&mut self, name: &str, content: &[u8]) -> Result<()> {
        self.insert(name.to_owned(), content.to_vec());
        Ok(())
    }

    fn list(&self) -> Result<Vec<String>> {
        Ok(self.keys().cloned().collect_vec())
    }

    fn remove(&mut self, name: &str) -> Result<()> {
        BTreeMap::remove(self, name);
        Ok(())
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod on_disk {
    use std::path::{Path, PathBuf};
    use std::{fs, io};

    use crate::{Error, ErrorKind, Result};

    fn failure(path: &Path) -> impl Fn(io::Error) -> Error {
        move |cause| Error::new(ErrorKind::Storage, format!("{}: {cause}", path.display()))
    }

    impl super::Folder for PathBuf {
        fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
            let path = self.join(name);
            match fs::read(&path) {
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
                outcome => outcome.map(Some).map_err(failure(&path)),
            }
        }

        fn write(&mut self, name: &str, content: &[u8]) -> Result<()> {
            let (partial, path) = (self.join(format!(".{name}.partial")), self.join(name));
            fs::create_dir_all(&*self).map_err(failure(self))?;
            fs::write(&partial, content).and_then(|()| fs::rename(&partial, &path)).map_err(failure(&path))
        }

        fn list(&self) -> Result<Vec<String>> {
            let entries =
                fs::read_dir(self).and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(failure(self))?;
            Ok(entries.into_iter().filter_map(|entry| entry.file_name().into_string().ok()).collect())
        }

        fn remove(&mut self, name: &str) -> Result<()> {
            let path = self.join(name);
            fs::remove_file(&path).map_err(failure(&path))
        }
    }
}
