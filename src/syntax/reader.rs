//! Reading a document of any format from chunks that are cut anywhere.

use super::Format;
use super::decode::{Decoder, Encoding, Piece};
use super::foreign::Opening;
use super::html::{self, HtmlReader};
use super::iri::Base;
use super::jsonld::{Contexts, JsonLdReader};
use super::pending::Pending;
use super::rdfxml::RdfXmlReader;
use super::sink::{Sink, Warnings};
use super::turtle::TurtleReader;
use crate::store::Batch;
use crate::{Error, Result, snapshot};

/// How to read a document.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    /// Found from the content when left out.
    pub format: Option<Format>,
    /// What the media type or the extension says. It decides only what the content leaves open.
    pub hint: Option<Format>,
    /// What relative IRIs are resolved against.
    pub base: Option<String>,
    /// Makes an error of everything that would be repaired.
    pub strict: bool,
    /// What the bytes are.
    pub encoding: Encoding,
    /// JSON-LD contexts as JSON, by their URL.
    pub contexts: Vec<(String, String)>,
}

/// A document that has been read whole.
#[derive(Debug)]
pub struct Document {
    /// Its triples, to [merge](crate::store::Store::merge) into a store.
    pub batch: Batch,
    /// What it turned out to be.
    pub format: Format,
    /// The repairs.
    pub warnings: Warnings,
}

/// Reads a document that is all in memory.
pub fn read(bytes: &[u8], options: ReadOptions) -> Result<Document> {
    let mut reader = Reader::new(Batch::new()?, options)?;
    bytes.chunks(1 << 16).try_for_each(|chunk| reader.push(chunk))?;
    reader.finish()
}

/// The reader of one family of text formats.
pub(super) trait Grammar {
    /// Parses as much of the pending text as is whole, or all of it if the document has `ended`.
    fn parse(&mut self, pending: &mut Pending, sink: &mut Sink, ended: bool) -> Result<()>;

    fn format(&self) -> Format;
}

/// Fills a batch from a document, and holds no more of it than one token.
pub struct Reader {
    /// The first bytes, until there are enough to tell a snapshot from text.
    head: Option<Vec<u8>>,
    snapshot: Option<snapshot::Reader>,
    decoder: Decoder,
    text: TextReader,
}

/// Finds the format of decoded text, and hands the text to that format's grammar.
struct TextReader {
    options: ReadOptions,
    base: Option<Base>,
    sink: Sink,
    pending: Pending,
    grammar: Option<Box<dyn Grammar>>,
    opening: Opening,
    /// Whether there has been any text besides byte-order marks.
    has_text: bool,
    /// Whether a byte that is not UTF-8 passes without a warning. Only the first one is ever reported.
    accepts_stray_bytes: bool,
}

impl Reader {
    /// A reader that fills an empty batch.
    pub fn new(batch: Batch, options: ReadOptions) -> Result<Self> {
        let base = options.base.as_deref().map(|base| {
            let unusable = |cause| Error::usage(format!("The base \"{base}\" is not an absolute IRI ({cause})"));
            Base::parse(base.to_owned()).or_else(|_| Base::parse(super::iri::repair(base))).map_err(unusable)
        });
        let mut decoder = Decoder::default();
        decoder.encoding = options.encoding;
        let (sink, base, pending) = (Sink::new(batch, options.strict), base.transpose()?, Pending::default());
        let (grammar, opening, has_text, accepts_stray_bytes) = Default::default();
        let text = TextReader { options, base, sink, pending, grammar, opening, has_text, accepts_stray_bytes };
        Ok(Self { head: Some(Vec::new()), snapshot: None, decoder, text })
    }

    /// The number of triples so far.
    pub fn triples(&self) -> usize {
        self.snapshot.as_ref().map_or(&self.text.sink.batch, snapshot::Reader::batch).len()
    }

    /// Reports a fault that the caller repaired while decoding: an error in strict mode, else a warning.
    pub fn repair(&mut self, cause: &str, remedy: &str) -> Result<()> {
        self.text.sink.repair(cause, remedy)
    }

    /// Reads bytes that are not UTF-8 as Windows-1252 without a warning, for a document that is sent as ISO-8859-1.
    /// Servers give that label to UTF-8 too, so it cannot be taken at its word.
    pub fn accept_stray_bytes(&mut self) {
        self.text.accepts_stray_bytes = true;
    }

    /// Takes the next bytes.
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(head) = &mut self.head {
            head.try_reserve(bytes.len())?;
            head.extend_from_slice(bytes);
            return if head.len() < snapshot::MAGIC.len() { Ok(()) } else { self.choose_text_or_snapshot() };
        }
        match &mut self.snapshot {
            Some(snapshot) => snapshot.push(bytes),
            None => self.decoder.decode(bytes, &mut |piece| self.text.take(piece)),
        }
    }

    fn choose_text_or_snapshot(&mut self) -> Result<()> {
        let Some(head) = self.head.take() else { return Ok(()) };
        let shared = head.len().min(snapshot::MAGIC.len());
        let differences = head.iter().zip(snapshot::MAGIC).filter(|(own, magic)| **own != *magic).count();
        let expected = self.text.options.hint == Some(Format::Snapshot);
        // A snapshot with a damaged or cut magic number is still recognised, so that its error says so.
        let is_snapshot =
            differences == 0 && (shared > 0 || expected) || shared == 8 && differences == 1 && head[1] != b'R';
        if self.text.options.format.map_or(is_snapshot, |format| format == Format::Snapshot) {
            self.snapshot = Some(snapshot::Reader::new(self.text.sink.batch.emptied()?));
        } else {
            refuse_binary(&head)?;
        }
        self.push(&head)
    }

    /// Checks that the document is whole, and gives its contents.
    pub fn finish(mut self) -> Result<Document> {
        self.choose_text_or_snapshot()?;
        if let Some(snapshot) = self.snapshot {
            return Ok(Document { batch: snapshot.finish()?, format: Format::Snapshot, warnings: Warnings::default() });
        }
        self.decoder.finish(&mut |piece| self.text.take(piece))?;
        // An empty document is valid Turtle, but it is more often what a failed export leaves.
        if !self.text.has_text && self.text.options.format.is_none() && !self.text.sink.strict {
            self.repair("The document is empty", "it is read as no triples")?;
        }
        self.text.parse(true)?;
        let format = self.text.grammar.map_or(Format::Turtle, |grammar| grammar.format());
        Ok(Document { batch: self.text.sink.batch, format, warnings: self.text.sink.warnings })
    }
}

fn refuse_binary(head: &[u8]) -> Result<()> {
    let known: [(&[u8], &str); 7] = [
        (b"PK\x03\x04", "a ZIP archive. Unpack it first"),
        (b"BZh9", "compressed with bzip2. Unpack it first"),
        (b"\xfd7zXZ", "compressed with xz. Unpack it first"),
        (b"\x28\xb5\x2f\xfd", "compressed with Zstandard. Unpack it first"),
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "an image"),
        (b"\xff\xd8\xff", "an image"),
    ];
    match known.iter().find(|(magic, _)| head.starts_with(magic)) {
        Some((_, what)) => Err(Error::format(format!("This is not RDF: it is {what}"))),
        None if head.iter().take(8).any(|&byte| byte == 0) => Err(Error::format("This is not RDF: it is binary data")),
        None => Ok(()),
    }
}

impl TextReader {
    fn take(&mut self, piece: Piece<'_>) -> Result<()> {
        let (Piece::Text(mut text) | Piece::Stray(mut text)) = piece;
        if matches!(piece, Piece::Stray(_)) && !std::mem::replace(&mut self.accepts_stray_bytes, true) {
            let end = self.pending.text.len();
            let line = std::mem::replace(&mut self.sink.line, self.pending.line_at(end));
            let repaired = self.sink.repair("The text is not valid UTF-8", "such bytes are read as Windows-1252");
            self.sink.line = line;
            repaired.map_err(|error| self.pending.place(error, end))?;
        }
        if !self.has_text {
            text = text.trim_start_matches('\u{feff}');
            self.has_text = !text.is_empty();
        }
        self.opening.extend(text);
        self.pending.append(text)?;
        if self.pending.is_worth_parsing() { self.parse(false) } else { Ok(()) }
    }

    fn parse(&mut self, ended: bool) -> Result<()> {
        if self.grammar.is_none() {
            self.grammar = self.choose_grammar(ended);
        }
        let Some(grammar) = &mut self.grammar else {
            self.pending.consume(0, 1);
            return self.pending.check_token_size();
        };
        grammar.parse(&mut self.pending, &mut self.sink, ended).map_err(|error| self.opening.explain(error))
    }

    /// `None` means that more text is needed to tell the format.
    fn choose_grammar(&mut self, ended: bool) -> Option<Box<dyn Grammar>> {
        let ReadOptions { format: declared, hint, .. } = self.options;
        let format = declared.or_else(|| Format::detect(&self.pending.text, ended))?;
        // HTML that is served as "data.ttl" is an error page or a page about the data, so its JSON-LD is not the data.
        let may_be_page = declared.map_or(format == Format::RdfXml && hint.is_none(), |own| own == Format::JsonLd);
        let is_page = may_be_page && html::is_page(&self.pending.text, ended)?;
        let base = self.base.take();
        let contexts = Contexts::new(std::mem::take(&mut self.options.contexts));
        Some(match format {
            _ if is_page => Box::new(HtmlReader::new(base, contexts)),
            Format::RdfXml => Box::new(RdfXmlReader::new(base)),
            Format::JsonLd => Box::new(JsonLdReader::new(base, contexts)),
            _ => Box::new(TurtleReader::new(base, declared, hint)),
        })
    }
}
