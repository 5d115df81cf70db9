//! The third argument of `REPLACE`, in which `$1` stands for a group.

pub enum Piece<'a> {
    Text(&'a str),
    Group(usize),
}

/// `None` if a `$` has no digit after it, or a backslash neither `$` nor a backslash.
/// `group_count` includes the whole match.
pub fn parse(replacement: &str, group_count: usize, is_literal: bool) -> Option<Vec<Piece<'_>>> {
    let (mut pieces, mut rest) = (Vec::new(), replacement);
    while let Some(at) = rest.find(['$', '\\']).filter(|_| !is_literal) {
        let (piece, len) = match rest.as_bytes()[at..] {
            [b'\\', b'\\' | b'$', ..] => (Piece::Text(&rest[at + 1..at + 2]), 2),
            [b'$', b'0'..=b'9', ..] => {
                let (number, digits) = group_number(&rest[at + 1..], group_count);
                (Piece::Group(number), 1 + digits)
            }
            _ => return None,
        };
        pieces.extend([Piece::Text(&rest[..at]), piece]);
        rest = &rest[at + len..];
    }
    pieces.push(Piece::Text(rest));
    Some(pieces)
}

/// The group's number that a text starts with, and its count of digits. The first digit always belongs to it, and
/// each further one as long as there is such a group.
pub fn group_number(text: &str, group_count: usize) -> (usize, usize) {
    let (mut number, mut digits) = (0, 0);
    for digit in text.bytes().take_while(u8::is_ascii_digit) {
        let longer = number * 10 + usize::from(digit - b'0');
        if digits > 0 && longer >= group_count {
            break;
        }
        (number, digits) = (longer, digits + 1);
    }
    (number, digits)
}
