//! Bindings for edits, transactions and the journal.

use wasm_bindgen::prelude::*;

use super::Engine;
use super::convert::{array, object};
use super::packet::Packets;
use super::triples::Selection;
use crate::edit::{self, Entry, TermQuad, journal};
use crate::store::{Pattern, Quad, Scope};
use crate::term::Term;
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
pub struct Commit(edit::Commit);

#[wasm_bindgen]
impl Commit {
    pub fn summary(&self) -> Result<JsValue> {
        Ok(object([
            ("kind", ["commit", "undo", "redo"][self.0.kind as usize].into()),
            ("added", self.0.added()?.len().into()),
            ("removed", self.0.removed()?.len().into()),
        ]))
    }

    /// Sends the added or the removed quads.
    pub fn send(&self, added: bool) -> Result<()> {
        let mut packets = Packets::default();
        for quad in if added { self.0.added()? } else { self.0.removed()? } {
            packets.push_quad(self.0.after.dictionary(), quad)?;
        }
        packets.send();
        Ok(())
    }
}

fn entry(entry: &Entry) -> JsValue {
    let description = Some(entry.description.as_str()).filter(|description| !description.is_empty());
    object([
        ("description", description.into()),
        ("time", entry.time.into()),
        ("added", entry.added.into()),
        ("removed", entry.removed.into()),
    ])
}

/// A journal that is whole up to an unfinished last transaction.
fn whole(bytes: &[u8]) -> Result<journal::Contents<'_>> {
    let mut contents = journal::read(bytes)?;
    contents.damage.take().map_or(Ok(contents), Err)
}

#[wasm_bindgen(js_name = listJournal)]
pub fn list_journal(bytes: &[u8]) -> Result<JsValue> {
    let frames = whole(bytes)?.frames;
    Ok(array(
        frames.iter().filter(|frame| frame.entry.added + frame.entry.removed > 0).map(|frame| entry(&frame.entry)),
    ))
}

#[wasm_bindgen]
impl Engine {
    pub fn begin(&mut self) {
        self.editor.begin();
    }

    pub fn rollback(&mut self) -> Result<()> {
        self.editor.rollback()
    }

    /// Returns what has changed only if it is `wanted`.
    #[wasm_bindgen(js_name = endTransaction)]
    pub fn end_transaction(&mut self, description: &str, wanted: bool) -> Result<Option<Commit>> {
        Ok(self.editor.commit(description, js_sys::Date::now())?.filter(|_| wanted).map(Commit))
    }

    pub fn travel(&mut self, back: bool) -> Result<Option<Commit>> {
        let time = js_sys::Date::now();
        Ok(if back { self.editor.undo(time)? } else { self.editor.redo(time)? }.map(Commit))
    }

    pub fn history(&self, back: bool, most: usize) -> JsValue {
        let [undo, redo] = self.editor.history();
        array(if back { undo } else { redo }.take(most).map(entry))
    }

    #[wasm_bindgen(js_name = clearHistory)]
    pub fn clear_history(&mut self) {
        self.editor.clear_history();
    }

    /// Adds or deletes a quad. The default graph is the empty string.
    pub fn edit(&mut self, add: bool, subject: &str, predicate: &str, object: &str, graph: &str) -> Result<bool> {
        let terms = [self.term(subject)?, self.term(predicate)?, self.term(object)?];
        let graph = if graph.is_empty() { None } else { Some(self.term(graph)?) };
        let quad = TermQuad { triple: terms.each_ref().map(Term::as_ref), graph: graph.as_ref().map(Term::as_ref) };
        if add { self.editor.add(quad) } else { self.editor.delete(quad) }
    }

    #[wasm_bindgen(js_name = removeAll)]
    pub fn remove_all(&mut self, selection: &Selection) -> Result<usize> {
        selection.quads().map(|quad| self.editor.remove(quad, selection.source()).map(usize::from)).sum()
    }

    /// All the old quads go before any new one comes, so that none is changed twice.
    #[wasm_bindgen(js_name = replaceAll)]
    pub fn replace_all(
        &mut self,
        selection: &Selection,
        subject: Option<String>,
        predicate: Option<String>,
        object: Option<String>,
    ) -> Result<usize> {
        let decode = |term: Option<String>| term.map(|term| self.term(&term)).transpose();
        let (new, view) = ([decode(subject)?, decode(predicate)?, decode(object)?], selection.view());
        let count = self.remove_all(selection)?;
        for Quad { triple, graph } in selection.quads() {
            let old = [triple.subject, triple.predicate, triple.object];
            let triple = [0, 1, 2].map(|field| new[field].as_ref().map_or_else(|| view.term(old[field]), Term::as_ref));
            self.editor.add(TermQuad { triple, graph: graph.map(|name| view.term(name)) })?;
        }
        Ok(count)
    }

    #[wasm_bindgen(js_name = deleteResource)]
    pub fn delete_resource(&mut self, resource: &str) -> Result<usize> {
        let (view, Some(id)) = (self.view().clone(), self.id(resource)?) else { return Ok(0) };
        let patterns = [Pattern::new(id, None, None), Pattern::new(None, id, None), Pattern::new(None, None, id)];
        let statements = patterns.into_iter().flat_map(|pattern| view.statements(pattern, Scope::ALL));
        statements
            .map(|statement| {
                self.editor
                    .remove(Quad { triple: statement.triple, graph: statement.origin.graph }, None)
                    .map(usize::from)
            })
            .sum()
    }

    pub fn sources(&self) -> JsValue {
        array(
            self.view()
                .sources()
                .iter()
                .map(|source| object([("source", (*source.name).into()), ("triples", source.size.into())])),
        )
    }

    pub fn unload(&mut self, source: &str) -> Result<usize> {
        self.editor.unload(source)
    }

    pub fn note(&self, source: &str) -> Option<String> {
        self.editor.note(source).map(str::to_owned)
    }

    #[wasm_bindgen(js_name = setNote)]
    pub fn set_note(&mut self, source: &str, note: &str) -> Result<()> {
        self.editor.set_note(source, note)
    }

    /// Makes the changes of a journal within the open transaction, and returns their number.
    pub fn replay(&mut self, bytes: &[u8]) -> Result<usize> {
        let contents = whole(bytes)?;
        if contents.len == 0 {
            return Err(Error::new(ErrorKind::Storage, "This is not a journal"));
        }
        contents.frames.iter().try_for_each(|frame| self.editor.replay(frame)).map(|()| contents.frames.len())
    }

    pub fn adopt(&mut self, loader: super::documents::Loader) -> Result<()> {
        self.editor.adopt(loader.finish()?.batch)
    }

    /// Replays a stored journal and goes on writing it. Returns how many of its bytes were whole,
    /// and with `recover` what was wrong with the rest.
    #[wasm_bindgen(js_name = openJournal)]
    pub fn open_journal(&mut self, bytes: &[u8], recover: bool) -> Result<JsValue> {
        let contents = if recover { journal::read(bytes)? } else { whole(bytes)? };
        for frame in &contents.frames {
            self.editor.begin();
            self.editor.replay(frame)?;
            self.editor.commit("", 0.0)?;
        }
        self.editor.clear_history();
        self.editor.continue_journal(contents.frames.len() as u64);
        Ok(object([("whole", contents.len.into()), ("damage", contents.damage.as_ref().map(Error::message).into())]))
    }

    #[wasm_bindgen(js_name = restartJournal)]
    pub fn restart_journal(&mut self) -> Result<Vec<u8>> {
        self.editor.restart_journal(js_sys::Date::now())
    }

    #[wasm_bindgen(js_name = takeFrames)]
    pub fn take_frames(&mut self) -> Vec<u8> {
        self.editor.take_frames()
    }
}
