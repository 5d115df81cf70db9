//! Undoing a page's compression, with less code than flate2 takes.

use miniz_oxide::inflate::decompress_to_vec_with_limit;

/// The flags of the header's optional fields, from RFC 1952.
const HEADER_CRC: u8 = 2;
const EXTRA: u8 = 4;
const NAME: u8 = 8;
const COMMENT: u8 = 16;

/// The content of a gzip member, unless it is damaged or longer than `limit`. Its CRC is not checked, since a page's
/// name is a better checksum.
pub fn gunzip(file: &[u8], limit: usize) -> Option<Vec<u8>> {
    let (header, mut rest) = file.split_first_chunk::<10>()?;
    let has = |flag: u8| header[3] & flag != 0;
    if has(EXTRA) {
        let (&len, field) = rest.split_first_chunk()?;
        rest = field.get(u16::from_le_bytes(len).into()..)?;
    }
    for _ in [NAME, COMMENT].into_iter().filter(|&flag| has(flag)) {
        rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
    }
    if has(HEADER_CRC) {
        rest = rest.get(2..)?;
    }
    let (deflated, _crc_and_size) = rest.split_last_chunk::<8>()?;
    decompress_to_vec_with_limit(deflated, limit).ok()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, GzBuilder};

    use super::gunzip;

    fn gzip(builder: GzBuilder, content: &[u8]) -> Vec<u8> {
        let mut encoder = builder.write(Vec::new(), Compression::default());
        encoder.write_all(content).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn passes_over_the_optional_fields_of_the_header() {
        let builder = GzBuilder::new().extra([0, 1, 0]).filename("page.bin").comment("recompressed");
        assert_eq!(gunzip(&gzip(builder, b"rivers"), 6).unwrap(), b"rivers");
    }

    #[test]
    fn refuses_a_cut_file_and_content_beyond_the_limit() {
        let file = gzip(GzBuilder::new(), &b"rivers".repeat(100));
        assert!((0..file.len()).all(|len| gunzip(&file[..len], 600).is_none()));
        assert_eq!(gunzip(&file, 599), None);
    }
}
