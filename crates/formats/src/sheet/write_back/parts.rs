//! The parts of a workbook's zip archive. Those that do not change are copied as they are packed.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::error::Fault;
use crate::mspdi::xml::{Element, Tree};
use crate::sheet::workbook::package::damaged;
use crate::text::Patch;

pub(super) struct Parts<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// As the archive spells them, in its order.
    names: Vec<String>,
    changed: BTreeMap<usize, Vec<u8>>,
}

impl<'a> Parts<'a> {
    /// The reader has checked the sizes of the parts.
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            names.push(String::from_utf8_lossy(archive.by_index_raw(index).map_err(damaged)?.name_raw()).into_owned());
        }
        Ok(Self { archive, names, changed: BTreeMap::new() })
    }

    fn index(&self, path: &str) -> Option<usize> {
        self.names.iter().position(|name| name.replace('\\', "/").eq_ignore_ascii_case(path))
    }

    pub fn has(&self, path: &str) -> bool {
        self.index(path).is_some()
    }

    /// Hands `change` the root of a part, and keeps what it does to the text.
    pub fn edit<T>(
        &mut self,
        path: &str,
        change: impl FnOnce(Element, &mut Patch) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let index = self.index(path).ok_or_else(|| damaged(format!("it has no part {path}")))?;
        let mut bytes = self.changed.get(&index).cloned().unwrap_or_default();
        if bytes.is_empty() {
            self.archive.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        }
        let text = str::from_utf8(&bytes).map_err(|_| damaged(format!("its part {path} is not UTF-8")))?;
        let tree = Tree::parse(text).map_err(|fault| damaged(fault.cause))?;
        let mut patch = Patch::new(text);
        let result = change(tree.root(), &mut patch)?;
        let patched = patch.apply();
        if patched != bytes {
            self.changed.insert(index, patched);
        }
        Ok(result)
    }

    pub fn add(&mut self, path: String, content: String) {
        self.changed.insert(self.names.len(), content.into_bytes());
        self.names.push(path);
    }

    pub fn pack(mut self) -> Result<Vec<u8>, Fault> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for (index, name) in self.names.iter().enumerate() {
            if let Some(content) = self.changed.get(&index) {
                writer.start_file(name, SimpleFileOptions::default()).map_err(damaged)?;
                writer.write_all(content).map_err(damaged)?;
            } else {
                writer.raw_copy_file(self.archive.by_index_raw(index).map_err(damaged)?).map_err(damaged)?;
            }
        }
        Ok(writer.finish().map_err(damaged)?.into_inner())
    }
}
