//! XSD's three types of duration, as one type.

use std::cmp::Ordering;

use oxsdatatypes::{DateTime, DayTimeDuration, Decimal, YearMonthDuration};

/// The mean length of a Gregorian month.
const SECONDS_PER_MONTH: i128 = 2_629_746;

/// XSD orders two durations only if they end in the same order from each of these starts.
const REFERENCE_STARTS: [&str; 4] =
    ["1696-09-01T00:00:00Z", "1697-02-01T00:00:00Z", "1903-03-01T00:00:00Z", "1903-07-01T00:00:00Z"];

/// Which parts a [`Duration`] may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DurationKind {
    General,
    YearMonth,
    DayTime,
}

impl DurationKind {
    /// The kind of the XSD datatype with this local name.
    pub fn named(name: &str) -> Option<Self> {
        [Self::General, Self::YearMonth, Self::DayTime].into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::General => "duration",
            Self::YearMonth => "yearMonthDuration",
            Self::DayTime => "dayTimeDuration",
        }
    }
}

/// A number of months and a number of seconds, which never have opposite signs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Duration {
    pub kind: DurationKind,
    pub months: i64,
    pub seconds: Decimal,
}

impl From<DayTimeDuration> for Duration {
    fn from(duration: DayTimeDuration) -> Self {
        Self { kind: DurationKind::DayTime, months: 0, seconds: duration.as_seconds() }
    }
}

impl Duration {
    pub fn parse(text: &str, kind: DurationKind) -> Option<Self> {
        let parsed: oxsdatatypes::Duration = match kind {
            DurationKind::General => text.parse().ok()?,
            DurationKind::YearMonth => text.parse::<YearMonthDuration>().ok()?.into(),
            DurationKind::DayTime => text.parse::<DayTimeDuration>().ok()?.into(),
        };
        let months = parsed.years() * 12 + parsed.months();
        let day_time = DayTimeDuration::try_from(parsed.checked_sub(YearMonthDuration::new(months))?).ok()?;
        Some(Self { kind, months, seconds: day_time.as_seconds() })
    }

    /// Its canonical lexical form.
    pub fn text(self) -> String {
        match self.kind {
            DurationKind::YearMonth => YearMonthDuration::new(self.months).to_string(),
            _ => oxsdatatypes::Duration::new(self.months, self.seconds).unwrap_or_default().to_string(),
        }
    }

    /// The cast to another kind, which drops the part that this lacks.
    pub fn cast(self, kind: DurationKind) -> Self {
        match kind {
            DurationKind::General => Self { kind, ..self },
            DurationKind::YearMonth => Self { kind, seconds: 0.into(), ..self },
            DurationKind::DayTime => Self { kind, months: 0, ..self },
        }
    }

    pub fn negated(self) -> Option<Self> {
        Some(Self { months: self.months.checked_neg()?, seconds: self.seconds.checked_neg()?, ..self })
    }

    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (months, seconds) = (self.months.checked_add(other.months)?, self.seconds.checked_add(other.seconds)?);
        let kind = if self.kind == other.kind { self.kind } else { DurationKind::General };
        oxsdatatypes::Duration::new(months, seconds).is_ok().then_some(Self { kind, months, seconds })
    }

    /// The instant that lies this long after `start`.
    pub fn after(self, start: DateTime) -> Option<DateTime> {
        // Given both parts at once, the library counts the days off month by month, which can take hours.
        start
            .checked_add_year_month_duration(YearMonthDuration::new(self.months))?
            .checked_add_day_time_duration(DayTimeDuration::new(self.seconds))
    }

    /// There is no order where it depends on the length of a month, as between `P1M` and `P30D`.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        if self.months == other.months || self.seconds == other.seconds {
            return Some((self.months, self.seconds).cmp(&(other.months, other.seconds)));
        }
        let orders = REFERENCE_STARTS.map(|start| {
            let start = start.parse().ok()?;
            self.after(start)?.partial_cmp(&other.after(start)?)
        });
        orders[0].filter(|_| orders.iter().all(|order| *order == orders[0]))
    }

    /// Its length in attoseconds, with months of mean length.
    pub fn attoseconds(self) -> i128 {
        let of_months = i128::from(self.months).saturating_mul(SECONDS_PER_MONTH * 10_i128.pow(18));
        of_months.saturating_add(i128::from_be_bytes(self.seconds.to_be_bytes()))
    }
}
