//! The kernels for text. They borrow from the dictionary where they can, and write all else into one buffer.

use std::ops::Range;

use memchr::memmem::Finder;

use super::kernels::Kernels;
use super::{Literals, TermText, TextReader, text_qualifier};
use crate::Result;
use crate::compact::{push_text, same_text};
use crate::query::Context;
use crate::query::algebra::Variable;
use crate::query::batch::Column;
use crate::query::expression::{Expression, Function, Operator};
use crate::term::TermRef;
use crate::term::value::TypedValue;

/// Longer text is left to the row evaluator. That bounds the memory and the time for a batch.
const MOST_BYTES: usize = 4096;

/// A string literal.
#[derive(Debug, Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    /// Empty for plain text.
    pub language: &'a str,
}

/// The text of each row, where it is known.
pub type Texts<'a> = Vec<Option<Text<'a>>>;

/// The bytes of a text at which another occurs, if it does.
type Place = Option<Range<usize>>;

impl<'a> Text<'a> {
    #[inline(always)]
    fn plain(text: &'a str) -> Self {
        Self { text, language: "" }
    }

    pub fn of(term: TermRef<'a>) -> Option<Self> {
        match TypedValue::of(term) {
            TypedValue::String(text) => Some(Self::plain(text)),
            TypedValue::Tagged(text, language) => Some(Self { text, language }),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn char_count(self) -> usize {
        if self.text.is_ascii() { self.text.len() } else { self.text.chars().count() }
    }

    #[inline(always)]
    pub fn is_same(self, other: Self) -> bool {
        same_text(self.text, other.text) && same_text(self.language, other.language)
    }

    /// Whether another text may be sought in this one.
    #[inline(always)]
    pub fn accepts(self, other: Self) -> bool {
        other.language.is_empty() || other.language == self.language
    }
}

/// Computed texts that no longer borrow from the query's terms, and so can be added to them.
pub struct OwnedTexts {
    /// The ids that are known already.
    ids: Column,
    by_language: Vec<(String, Literals)>,
}

impl OwnedTexts {
    pub fn ids(mut self, context: &Context) -> Result<Column> {
        for (language, literals) in &self.by_language {
            literals.put_ids(text_qualifier(language), &mut self.ids, context)?;
        }
        Ok(self.ids)
    }
}

/// Appends to a buffer, and tells where.
#[inline(always)]
fn append(buffer: &mut String, text: &str) -> Range<usize> {
    let start = buffer.len();
    push_text(buffer, text);
    start..buffer.len()
}

/// An empty buffer with room for all of some texts.
fn buffer_for(texts: &Texts<'_>) -> Result<String> {
    let mut buffer = String::new();
    buffer.try_reserve(texts.iter().flatten().map(|text| text.text.len()).sum())?;
    Ok(buffer)
}

impl<'a> Kernels<'a> {
    /// The values of an expression as text, or `None` if no kernel gives them.
    pub fn texts<'e>(&self, expression: &'e Expression) -> Result<Option<Texts<'e>>>
    where
        'a: 'e,
    {
        let (function, first, rest) = match expression {
            Expression::Constant(term) => {
                let text = Text::of(term.as_ref()).filter(|text| text.text.len() <= MOST_BYTES);
                return Ok(text.map(|text| vec![Some(text); self.batch.len()]));
            }
            Expression::Variable(variable) => return self.variable_texts(*variable, false),
            Expression::Call(Operator::Function(function), arguments) if !arguments.is_empty() => {
                (*function, &arguments[0], &arguments[1..])
            }
            _ => return Ok(None),
        };
        use Function::{Concat, LCase, Str, StrAfter, StrBefore, SubStr, UCase};
        let texts = match (function, first) {
            (Str, Expression::Variable(variable)) => return self.variable_texts(*variable, true),
            (Concat | LCase | Str | StrAfter | StrBefore | SubStr | UCase, _) => self.texts(first)?,
            _ => None,
        };
        let Some(mut texts) = texts else { return Ok(None) };
        Ok(match (function, rest) {
            (Str, []) => {
                texts.iter_mut().flatten().for_each(|text| text.language = "");
                Some(texts)
            }
            (LCase | UCase, []) => self.with_case(texts, function == UCase)?,
            (StrBefore | StrAfter, [sought]) => self.split(texts, sought, function == StrAfter)?,
            (SubStr, bounds) => substrings(texts, bounds),
            (Concat, others) => self.concatenated(texts, others)?,
            _ => None,
        })
    }

    /// The texts of an expression. Where one is the same as the term of `source`, that term's id is taken.
    pub fn owned_texts(&self, expression: &Expression, source: Option<Variable>) -> Result<Option<OwnedTexts>> {
        let Some(texts) = self.texts(expression)? else { return Ok(None) };
        let source_ids = source.and_then(|source| self.batch.column(source));
        let source_texts = source.map(|source| self.variable_texts(source, false)).transpose()?.flatten();
        let mut owned = OwnedTexts { ids: vec![None; texts.len()], by_language: Vec::new() };
        for (row, text) in texts.into_iter().enumerate().filter_map(|(row, text)| Some((row, text?))) {
            if source_texts.as_ref().and_then(|texts| texts[row]).is_some_and(|source| source.is_same(text)) {
                owned.ids[row] = source_ids.and_then(|ids| ids[row]);
                continue;
            }
            let known = owned.by_language.iter().position(|(language, _)| language == text.language);
            if known.is_none() {
                owned.by_language.push((text.language.to_owned(), Literals::default()));
            }
            let last = owned.by_language.len() - 1;
            let literals = &mut owned.by_language[known.unwrap_or(last)].1;
            literals.write(text.text)?;
            literals.finish(row);
        }
        Ok(Some(owned))
    }

    /// The text of a variable's string literals, or with `through_str`, of all its literals and IRIs.
    fn variable_texts(&self, variable: Variable, through_str: bool) -> Result<Option<Texts<'a>>> {
        let Some(ids) = self.batch.column(variable) else { return Ok(None) };
        self.context.view().dictionary().prefetch(ids);
        let (mut reader, mut bytes) = (TextReader::default(), 0);
        let (mut texts, mut buffer, mut iris) = (vec![None; ids.len()], String::new(), Vec::new());
        for (row, id) in ids.iter().enumerate() {
            let Some(id) = *id else { continue };
            let text = match reader.read(id, self.context.view().dictionary(), self.local_terms) {
                TermText::String(text) => Text::plain(text),
                TermText::Tagged(text, _) | TermText::Typed(text) if through_str => Text::plain(text),
                TermText::Tagged(text, language) => Text { text, language },
                TermText::Iri(namespace, local) if through_str && namespace.len() + local.len() <= MOST_BYTES => {
                    iris.push((row, append(&mut buffer, namespace).start..append(&mut buffer, local).end));
                    continue;
                }
                _ => continue,
            };
            texts[row] = Some(text).filter(|text| text.text.len() <= MOST_BYTES);
            bytes += text.text.len().min(MOST_BYTES);
        }
        self.context.spend_on_rows(bytes / 16)?;
        if let Some(buffer) = (!iris.is_empty()).then(|| self.buffers.keep(buffer)).flatten() {
            iris.into_iter().for_each(|(row, range)| texts[row] = Some(Text::plain(&buffer[range])));
        }
        Ok(Some(texts))
    }

    /// Points each text at its range of a buffer.
    fn moved<'e>(&self, mut texts: Texts<'e>, buffer: String, ranges: Vec<Range<usize>>) -> Option<Texts<'e>>
    where
        'a: 'e,
    {
        let buffer = self.buffers.keep(buffer)?;
        texts.iter_mut().flatten().zip(ranges).for_each(|(text, range)| text.text = &buffer[range]);
        Some(texts)
    }

    fn with_case<'e>(&self, texts: Texts<'e>, is_upper: bool) -> Result<Option<Texts<'e>>>
    where
        'a: 'e,
    {
        let mut buffer = buffer_for(&texts)?;
        let mut ranges: Vec<_> = texts.iter().flatten().map(|text| append(&mut buffer, text.text)).collect();
        let is_ascii = buffer.is_ascii();
        if is_upper {
            buffer.make_ascii_uppercase()
        } else {
            buffer.make_ascii_lowercase()
        }
        for (Text { text, .. }, range) in texts.iter().flatten().zip(&mut ranges).filter(|_| !is_ascii) {
            if !text.is_ascii() {
                *range = append(&mut buffer, &if is_upper { text.to_uppercase() } else { text.to_lowercase() });
            }
        }
        Ok(self.moved(texts, buffer, ranges))
    }

    fn concatenated<'e>(&self, mut texts: Texts<'e>, others: &'e [Expression]) -> Result<Option<Texts<'e>>>
    where
        'a: 'e,
    {
        let each = others.iter().take(16).map(|other| self.texts(other)).collect::<Result<Option<Vec<_>>>>()?;
        let Some(each) = each.filter(|each| each.len() == others.len()) else { return Ok(None) };
        let (mut buffer, mut ranges) = (buffer_for(&texts)?, Vec::new());
        for (row, joined) in texts.iter_mut().enumerate() {
            let parts = || each.iter().map(|texts| texts[row]);
            let len = parts().chain([*joined]).try_fold(0, |len, part| Some(len + part?.text.len()));
            *joined = joined.filter(|_| len.is_some_and(|len| len <= MOST_BYTES));
            let Some(first) = joined else { continue };
            let start = append(&mut buffer, first.text).start;
            for part in parts().flatten() {
                push_text(&mut buffer, part.text);
                first.language = if first.language == part.language { part.language } else { "" };
            }
            ranges.push(start..buffer.len());
        }
        Ok(self.moved(texts, buffer, ranges))
    }

    /// For each row, where one text first occurs in another. A row that is not known has `None`.
    pub fn locate(&self, texts: &Texts<'_>, sought: &Expression) -> Result<Option<Vec<Option<Place>>>> {
        let Some(needles) = self.texts(sought)? else { return Ok(None) };
        let constant = needles[0].filter(|_| matches!(sought, Expression::Constant(_)));
        let finder = constant.map(|needle| Finder::new(needle.text));
        let locate = |(text, needle): (&Option<Text<'_>>, Option<Text<'_>>)| {
            let (text, needle) = text.zip(needle).filter(|(text, needle)| text.accepts(*needle))?;
            let start = match &finder {
                Some(finder) => finder.find(text.text.as_bytes()),
                None => text.text.find(needle.text),
            };
            Some(start.map(|start| start..start + needle.text.len()))
        };
        Ok(Some(texts.iter().zip(needles).map(locate).collect()))
    }

    /// `STRBEFORE` or `STRAFTER`.
    fn split<'e>(&self, mut texts: Texts<'e>, sought: &Expression, keeps_rest: bool) -> Result<Option<Texts<'e>>> {
        let Some(places) = self.locate(&texts, sought)? else { return Ok(None) };
        for (text, place) in texts.iter_mut().zip(places) {
            *text = text.zip(place).map(|(whole, place)| match place {
                Some(place) if keeps_rest => Text { text: &whole.text[place.end..], ..whole },
                Some(place) => Text { text: &whole.text[..place.start], ..whole },
                None => Text::plain(""),
            });
        }
        Ok(Some(texts))
    }
}

/// `SUBSTR` with a constant start and length.
fn substrings<'e>(mut texts: Texts<'e>, bounds: &[Expression]) -> Option<Texts<'e>> {
    let (skipped, len) = match bounds {
        [start] => (start.as_count()?.checked_sub(1)?, usize::MAX),
        [start, len] => (start.as_count()?.checked_sub(1)?, len.as_count()?),
        _ => return None,
    };
    let offset = |text: &str, chars: usize| match chars < text.len() {
        true => text.char_indices().nth(chars).map_or(text.len(), |(offset, _)| offset),
        false => text.len(),
    };
    for Text { text, .. } in texts.iter_mut().flatten() {
        let rest = &text[offset(text, skipped)..];
        *text = &rest[..offset(rest, len)];
    }
    Some(texts)
}
