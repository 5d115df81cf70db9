//! XSD's eight types of date and time, as one type.

use std::cmp::Ordering;
use std::io::Write;

use oxsdatatypes::DateTime;

/// Which fields a [`Moment`] has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum MomentKind {
    DateTime,
    Date,
    Time,
    GYearMonth,
    GYear,
    GMonthDay,
    GMonth,
    GDay,
}

impl MomentKind {
    const ALL: [Self; 8] = [
        Self::DateTime,
        Self::Date,
        Self::Time,
        Self::GYearMonth,
        Self::GYear,
        Self::GMonthDay,
        Self::GMonth,
        Self::GDay,
    ];

    /// The kind of the XSD datatype with this local name.
    pub fn named(name: &str) -> Option<Self> {
        let name = if name == "dateTimeStamp" { "dateTime" } else { name };
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::DateTime => "dateTime",
            Self::Date => "date",
            Self::Time => "time",
            Self::GYearMonth => "gYearMonth",
            Self::GYear => "gYear",
            Self::GMonthDay => "gMonthDay",
            Self::GMonth => "gMonth",
            Self::GDay => "gDay",
        }
    }

    pub fn has_year(self) -> bool {
        matches!(self, Self::DateTime | Self::Date | Self::GYearMonth | Self::GYear)
    }

    pub fn has_month(self) -> bool {
        matches!(self, Self::DateTime | Self::Date | Self::GYearMonth | Self::GMonthDay | Self::GMonth)
    }

    pub fn has_day(self) -> bool {
        matches!(self, Self::DateTime | Self::Date | Self::GMonthDay | Self::GDay)
    }

    /// A date counts as having the time of its midnight.
    pub fn has_time(self) -> bool {
        matches!(self, Self::DateTime | Self::Date | Self::Time)
    }
}

/// A date, a time or a part of one, with or without a time zone.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moment {
    pub kind: MomentKind,
    /// Its first instant. A kind without a year lies in 1972, a leap year, as in XPath.
    pub start: DateTime,
}

impl Moment {
    /// Reads a lexical form, by filling in the fields that its kind lacks.
    pub fn parse(text: &str, kind: MomentKind) -> Option<Self> {
        let (fields, zone) = split_zone(text);
        let (before, fields, after) = match kind {
            MomentKind::DateTime => return Some(Self { kind, start: text.parse().ok()? }),
            MomentKind::Date => ("", fields, "T00:00:00"),
            // As a time of day, the end of a day is the same as its start.
            MomentKind::Time => fields
                .strip_prefix("24:00:00")
                .map_or(("1972-12-31T", fields, ""), |end| ("1972-12-30T24:00:00", end, "")),
            MomentKind::GYearMonth => ("", fields, "-01T00:00:00"),
            MomentKind::GYear => ("", fields, "-01-01T00:00:00"),
            MomentKind::GMonthDay => ("1972-", fields.strip_prefix("--")?, "T00:00:00"),
            MomentKind::GMonth => ("1972-", fields.strip_prefix("--")?, "-01T00:00:00"),
            MomentKind::GDay => ("1972-12-", fields.strip_prefix("---")?, "T00:00:00"),
        };
        let (mut buffer, parts) = ([0; 64], [before, fields, after, zone]);
        let mut free = &mut buffer[..];
        parts.iter().try_for_each(|part| free.write_all(part.as_bytes())).ok()?;
        let filled = &buffer[..parts.iter().map(|part| part.len()).sum()];
        Some(Self { kind, start: str::from_utf8(filled).ok()?.parse().ok()? })
    }

    /// Its canonical lexical form.
    pub fn text(self) -> String {
        let whole = self.start.to_string();
        let (fields, zone) = split_zone(&whole);
        let (date, time) = fields.split_once('T').unwrap_or_default();
        let (year_month, day) = date.rsplit_once('-').unwrap_or_default();
        let (year, month) = year_month.rsplit_once('-').unwrap_or_default();
        match self.kind {
            MomentKind::DateTime => whole,
            MomentKind::Date => [date, zone].concat(),
            MomentKind::Time => [time, zone].concat(),
            MomentKind::GYearMonth => [year_month, zone].concat(),
            MomentKind::GYear => [year, zone].concat(),
            MomentKind::GMonthDay => ["--", month, "-", day, zone].concat(),
            MomentKind::GMonth => ["--", month, zone].concat(),
            MomentKind::GDay => ["---", day, zone].concat(),
        }
    }

    /// The fields of an instant that a kind has.
    pub fn truncated(start: DateTime, kind: MomentKind) -> Option<Self> {
        let moment = Self { kind, start };
        if kind == MomentKind::DateTime { Some(moment) } else { Self::parse(&moment.text(), kind) }
    }

    /// The cast to another kind, which may drop fields but adds none, except midnight to a date.
    pub fn cast(self, kind: MomentKind) -> Option<Self> {
        let fields = |kind: MomentKind| [kind.has_year(), kind.has_month(), kind.has_day(), kind.has_time()];
        let adds_field = fields(kind).into_iter().zip(fields(self.kind)).any(|(wanted, present)| wanted && !present);
        let is_allowed = !adds_field && (self.kind, kind) != (MomentKind::Date, MomentKind::Time);
        Self::truncated(self.start, kind).filter(|_| is_allowed)
    }

    /// The order within one kind. There is none where it would depend on a time zone that one of the two lacks.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        self.start.partial_cmp(&other.start).filter(|_| self.kind == other.kind)
    }

    /// The attoseconds from the start of the year 1. Without a time zone, it is taken to be in UTC.
    pub fn attoseconds(self) -> i128 {
        let [instant @ .., _, _] = self.start.to_be_bytes();
        i128::from_be_bytes(instant)
    }
}

/// Splits off the `Z` or the offset that a lexical form may end with.
fn split_zone(text: &str) -> (&str, &str) {
    let zone_len = match text.as_bytes() {
        [.., b'Z'] => 1,
        [.., b'+' | b'-', _, _, b':', _, _] => 6,
        _ => 0,
    };
    text.split_at(text.len() - zone_len)
}
