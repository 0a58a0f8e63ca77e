//! The layer under every reader: bytes to text, text to lines and words, offsets to places.
//!
//! The text keeps its own line ends (LF, CRLF or CR), so that UTF-8 input is never copied.

mod decode;
mod patch;
mod place;
mod scanner;

pub(crate) use decode::{Decoded, decode, decode_as, without_pod_wrapper};
pub(crate) use patch::Patch;
pub(crate) use place::{Place, quote};
pub(crate) use scanner::{Scanner, Word};

const LINE_ENDS: [char; 2] = ['\n', '\r'];
