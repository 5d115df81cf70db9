//! The values of terms, read from their text once and then kept by id.

use super::value::{MomentKind, Numeric, Temporal, TypedValue};
use super::{Dictionary, TermId, TermKind, TermRef};
use crate::Result;
use crate::compact::memory;

/// Terms are kept in blocks of consecutive ids, and a block exists only once one of its terms is read.
const BLOCK: usize = 256;

/// Whole numbers below this are exact as doubles.
pub const EXACT_LIMIT: f64 = (1u64 << 53) as f64;

/// The most decimal places of a number that is kept as digits.
pub const MAX_SCALE: u8 = 15;

/// What sort of value a term has, and what its [number](Decoded::number) means.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum ValueKind {
    /// No term, or one that has not been read yet.
    #[default]
    None,
    Iri,
    Blank,
    /// Plain text.
    String,
    /// Text in a language.
    Tagged,
    Integer,
    /// The number is its digits, of which this many come after the point.
    Decimal(u8),
    Float,
    Double,
    /// A date or a time, with a time zone. The number is in milliseconds.
    Zoned(MomentKind),
    /// The same without a time zone.
    Local(MomentKind),
    /// A number with too many digits to keep.
    LongNumber,
    /// Any other literal.
    Literal,
    Triple,
}

/// A term's value, as far as a double can hold it exactly.
#[derive(Debug, Clone, Copy, Default)]
pub struct Decoded {
    pub kind: ValueKind,
    pub number: f64,
}

impl Decoded {
    pub fn of(term: TermRef<'_>) -> Self {
        let (kind, number) = match TypedValue::of(term) {
            TypedValue::Resource if term.kind() == TermKind::Iri => (ValueKind::Iri, 0.0),
            TypedValue::Resource => (ValueKind::Blank, 0.0),
            TypedValue::Triple => (ValueKind::Triple, 0.0),
            TypedValue::String(_) => (ValueKind::String, 0.0),
            TypedValue::Tagged(..) => (ValueKind::Tagged, 0.0),
            TypedValue::Number(number) => number_parts(&number).unwrap_or((ValueKind::LongNumber, 0.0)),
            TypedValue::Temporal(Temporal::Moment(moment)) => {
                const PER_MILLISECOND: i128 = 1_000_000_000_000_000;
                let milliseconds = moment.attoseconds() / PER_MILLISECOND;
                let is_exact = milliseconds * PER_MILLISECOND == moment.attoseconds() && milliseconds.abs() < 1 << 53;
                let kind = if moment.start.timezone_offset().is_some() { ValueKind::Zoned } else { ValueKind::Local };
                if is_exact { (kind(moment.kind), milliseconds as i64 as f64) } else { (ValueKind::Literal, 0.0) }
            }
            TypedValue::Temporal(_) | TypedValue::Boolean(_) | TypedValue::Unknown => (ValueKind::Literal, 0.0),
        };
        Self { kind, number }
    }
}

fn number_parts(number: &Numeric) -> Option<(ValueKind, f64)> {
    let exact = |digits: i64| Some(digits as f64).filter(|digits| digits.abs() < EXACT_LIMIT);
    Some(match *number {
        Numeric::Integer(value) => (ValueKind::Integer, exact(value)?),
        Numeric::Decimal(value) => {
            let (digits, scale) = value.to_digits().filter(|&(_, scale)| scale <= MAX_SCALE)?;
            (ValueKind::Decimal(scale), exact(digits)?)
        }
        Numeric::Float(value) => (ValueKind::Float, value.into()),
        Numeric::Double(value) => (ValueKind::Double, value),
        Numeric::BigInteger(_) | Numeric::BigDecimal(_) => return None,
    })
}

#[derive(Debug)]
struct Block {
    kinds: [ValueKind; BLOCK],
    /// Empty until a term of the block has a number other than 0.
    numbers: Vec<f64>,
}

/// The decoded terms of one dictionary.
#[derive(Debug, Default)]
pub struct DecodedTerms {
    blocks: Vec<Option<Box<Block>>>,
}

impl DecodedTerms {
    /// The value of a term, if it has been read before. Otherwise its kind is [`ValueKind::None`].
    #[inline(always)]
    pub fn known(&self, id: u32) -> Decoded {
        let place = id as usize % BLOCK;
        match self.blocks.get(id as usize / BLOCK) {
            Some(Some(block)) => {
                Decoded { kind: block.kinds[place], number: block.numbers.get(place).copied().unwrap_or(0.0) }
            }
            _ => Decoded::default(),
        }
    }

    /// The value of a term, which is read now if it has not been before.
    #[inline]
    pub fn get(&mut self, dictionary: &Dictionary, id: TermId) -> Result<Decoded> {
        let known = self.known(id.get());
        if known.kind == ValueKind::None { self.read(dictionary, id) } else { Ok(known) }
    }

    fn read(&mut self, dictionary: &Dictionary, id: TermId) -> Result<Decoded> {
        let (decoded, number, place) = (Decoded::of(dictionary.term(id)), id.index() / BLOCK, id.index() % BLOCK);
        if number >= self.blocks.len() {
            self.blocks.try_reserve(number + 1 - self.blocks.len())?;
            self.blocks.resize_with(number + 1, || None);
        }
        if self.blocks[number].is_none() {
            memory::ensure_headroom()?;
        }
        let new_block = || Box::new(Block { kinds: [ValueKind::None; BLOCK], numbers: Vec::new() });
        let block = self.blocks[number].get_or_insert_with(new_block);
        if decoded.number.to_bits() != 0 {
            if block.numbers.is_empty() {
                block.numbers = memory::filled(0.0, BLOCK)?;
            }
            block.numbers[place] = decoded.number;
        }
        block.kinds[place] = decoded.kind;
        Ok(decoded)
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        let blocks = self.blocks.iter().flatten().map(|block| size_of::<Block>() + block.numbers.capacity() * 8);
        self.blocks.capacity() * size_of::<usize>() + blocks.sum::<usize>()
    }
}
