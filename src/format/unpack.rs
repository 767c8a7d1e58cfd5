//! Unpacks gzip, xz, bzip2 and zstd as they are read.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::{
    fmt,
    sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
};
use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::{
    BlockDecodingStrategy, FrameDecoder,
    errors::{FrameDecoderError, ReadFrameHeaderError},
};

use super::ReadOptions;
use super::encoding::{Compression, SIGNATURE_BYTES};

/// By default this much is always unpacked, and more only within [`MAX_RATIO`].
const FREE_BYTES: u64 = 64 << 20;
const MAX_RATIO: u64 = 200;

/// The most memory that xz and zstd may claim for their window.
const MAX_WINDOW_BYTES: u32 = 256 << 20;

/// A stream that is unpacked if it is in gzip, xz, bzip2 or zstd, and otherwise passed on as it is.
///
/// Data that is cut short or fails its checksum is an error. So is data past
/// [`ReadOptions::max_unpacked_bytes`].
///
/// ```
/// use isotrace::format::{ReadOptions, Reader, Unpacker};
///
/// let zstd = b"\x28\xb5\x2f\xfd\x20\x04\x21\0\0DQc\n";
/// let options = ReadOptions::default();
/// let record = Reader::new(Unpacker::new(&zstd[..], &options), options).next().unwrap()?;
/// assert_eq!(record.graph().vertex_count(), 5);
/// # Ok::<(), isotrace::format::Diagnostic>(())
/// ```
pub struct Unpacker<'a> {
    stream: Box<dyn Read + Send + 'a>,
    /// `None` until the first bytes are in.
    compression: Option<Option<Compression>>,
    progress: Arc<Progress>,
    unpacked: u64,
    max_bytes: Option<u64>,
}

/// How far the decoder has got in the packed stream, which it owns.
#[derive(Default)]
struct Progress {
    kibibytes: AtomicUsize,
    ended: AtomicBool,
}

struct Packed<R> {
    stream: R,
    bytes: u64,
    progress: Arc<Progress>,
}

impl<R: Read> Read for Packed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.bytes += count as u64;
        self.progress.kibibytes.store((self.bytes >> 10) as usize, Relaxed);
        self.progress.ended.store(count == 0, Relaxed);
        Ok(count)
    }
}

impl<'a> Unpacker<'a> {
    /// Wraps a stream, and reads nothing yet.
    pub fn new(stream: impl Read + Send + 'a, options: &ReadOptions) -> Self {
        let max_bytes = options.max_unpacked_bytes;
        Self { stream: Box::new(stream), compression: None, progress: Arc::default(), unpacked: 0, max_bytes }
    }

    fn start(&mut self) -> io::Result<Option<Compression>> {
        // No signature has a line end, so a short first line from a live pipe need not wait for more.
        let mut start = Vec::new();
        while start.len() < SIGNATURE_BYTES && !start.contains(&b'\n') {
            let mut buffer = [0; SIGNATURE_BYTES];
            match self.stream.read(&mut buffer) {
                Ok(0) => break,
                Ok(count) => start.extend(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let compression = Compression::recognize(&start);
        let stream = io::Cursor::new(start).chain(core::mem::replace(&mut self.stream, Box::new(io::empty())));
        let packed = |stream| BufReader::new(Packed { stream, bytes: 0, progress: self.progress.clone() });
        self.stream = match compression {
            None => Box::new(stream),
            Some(Compression::Gzip) => Box::new(Gzip(Some(GzDecoder::new(packed(stream))))),
            Some(Compression::Xz) => {
                Box::new(lzma_rust2::XzReader::new_mem_limit(packed(stream), true, MAX_WINDOW_BYTES >> 10))
            }
            Some(Compression::Bzip2) => Box::new(bzip2::bufread::MultiBzDecoder::new(packed(stream))),
            Some(Compression::Zstd) => {
                Box::new(Zstd { stream: packed(stream), decoder: FrameDecoder::new(), in_frame: false, left: None })
            }
        };
        self.compression = Some(compression);
        Ok(compression)
    }
}

impl Read for Unpacker<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(compression) = self.compression.map_or_else(|| self.start(), Ok)? else {
            return self.stream.read(buffer);
        };
        let name = compression.name();
        let count = self.stream.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ if self.progress.ended.load(Relaxed) => io::Error::other(diagnostic!(Io, "the {name} data is cut short")),
            _ => io::Error::other(diagnostic!(Io, "cannot unpack the {name} data: {error}")),
        })?;
        self.unpacked += count as u64;
        let packed = (self.progress.kibibytes.load(Relaxed) as u64) << 10;
        let limit = self.max_bytes.unwrap_or(FREE_BYTES.max(packed.saturating_mul(MAX_RATIO)));
        if self.unpacked > limit {
            return Err(io::Error::other(diagnostic!(
                UnpackedLimit,
                "the {name} data unpacks to more than the limit of {limit} bytes"
            )));
        }
        Ok(count)
    }
}

impl fmt::Debug for Unpacker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unpacker").field("unpacked", &self.unpacked).finish_non_exhaustive()
    }
}

/// All the members of a gzip stream. Tapes and block devices pad them with zeros, which gzip itself passes too.
struct Gzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = member.get_mut().fill_buf()?;
            match rest.iter().take_while(|&&byte| byte == 0).count() {
                _ if rest.is_empty() => self.0 = None,
                0 => self.0 = self.0.take().map(|member| GzDecoder::new(member.into_inner())),
                zeros => member.get_mut().consume(zeros),
            }
        }
        Ok(0)
    }
}

/// All the frames of a zstd stream, each checked against its checksum and its declared size.
struct Zstd<R> {
    stream: R,
    decoder: FrameDecoder,
    in_frame: bool,
    /// How many bytes of the declared size have not come yet. It wraps around if too many do.
    left: Option<u64>,
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self { stream, decoder, in_frame, left } = self;
        loop {
            if !*in_frame {
                if stream.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                // The decoder reports a missing size as 0. The top bits of the fifth byte tell the two apart.
                let has_size = stream.fill_buf()?.get(4).is_some_and(|descriptor| descriptor >> 5 != 0);
                decoder.set_max_window_size(MAX_WINDOW_BYTES.into());
                match decoder.reset(&mut *stream) {
                    Ok(()) => {
                        (*in_frame, *left) = (true, Some(decoder.content_size()).filter(|&size| has_size || size > 0))
                    }
                    Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                        length, ..
                    })) => {
                        if io::copy(&mut stream.take(length.into()), &mut io::sink())? < length.into() {
                            return Err(io::ErrorKind::UnexpectedEof.into());
                        }
                    }
                    Err(error) => return Err(io::Error::other(error)),
                }
            } else if decoder.can_collect() > 0 {
                return decoder.read(buffer).inspect(|&count| *left = left.map(|left| left.wrapping_sub(count as u64)));
            } else if !decoder.is_finished() {
                decoder.decode_blocks(&mut *stream, BlockDecodingStrategy::UptoBlocks(1)).map_err(io::Error::other)?;
            } else if decoder.get_checksum_from_data().is_some_and(|sum| Some(sum) != decoder.get_calculated_checksum())
            {
                return Err(io::Error::other("the checksum is wrong"));
            } else if left.is_some_and(|left| left != 0) {
                return Err(io::Error::other("a frame does not have the size that it declares"));
            } else {
                *in_frame = false;
            }
        }
    }
}
