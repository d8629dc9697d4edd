#include <fmt/format.h>
#include <iconv.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <new>
#include <span>
#include <utility>
#include <vector>

#include "lib/input/bytes/pull.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using namespace std::string_view_literals;
using Bytes = std::span<char>;

/// Where a codec stands after a step.
enum class State : std::uint8_t { Inside, AtBoundary, Corrupt };

/// Converts from the front of `in` to the front of `out`, and drops what it has used of each.
using Step = std::function<State(Bytes& in, Bytes& out)>;

class Decoded {
 public:
  Decoded(Pull input, std::string_view format, Step step)
      : input_(std::move(input)),
        format_(format),
        is_compressed_(!format.starts_with("UTF")),
        step_(std::move(step)) {}

  std::size_t operator()(char* bytes, std::size_t size) {
    // A codec needs room for a whole character, so only a tiny read goes through a buffer.
    if (ready_.empty() && size >= small_.size()) return decode({bytes, size});
    if (ready_.empty()) ready_ = Bytes(small_).first(decode(small_));
    size = std::min(size, ready_.size());
    std::copy_n(ready_.data(), size, bytes);
    ready_ = ready_.subspan(size);
    return size;
  }

 private:
  static constexpr std::size_t kBufferBytes = std::size_t{1} << 17U;

  /// What precedes a fault is given out before the fault is thrown.
  std::size_t decode(Bytes room) {
    while (state_ != State::Corrupt) {
      // Tapes, block devices and the xz format put zeros after a stream.
      while (is_compressed_ && state_ == State::AtBoundary && !waiting_.empty() && waiting_[0] == 0)
        waiting_ = waiting_.subspan(1);
      const std::size_t waiting = waiting_.size();
      Bytes out = room;
      if (waiting > 0 || state_ != State::AtBoundary) state_ = step_(waiting_, out);
      if (out.size() < room.size()) return room.size() - out.size();
      if (state_ == State::Corrupt || waiting_.size() < waiting || refill()) continue;
      if (state_ == State::AtBoundary) return 0;
      throw Error(fmt::format("the {} data is cut short", format_));
    }
    throw Error(fmt::format("the {} data is corrupt", format_));
  }

  bool refill() {
    const std::size_t kept = waiting_.size();
    std::ranges::copy(waiting_, buffer_.begin());
    const std::size_t added = input_(buffer_.data() + kept, buffer_.size() - kept);
    waiting_ = Bytes(buffer_).first(kept + added);
    return added > 0;
  }

  Pull input_;
  std::string_view format_;
  bool is_compressed_;
  Step step_;
  std::vector<char> buffer_ = std::vector<char>(kBufferBytes);
  std::array<char, 64> small_{};
  Bytes waiting_{buffer_.data(), 0};
  Bytes ready_;
  State state_ = State::Inside;
};

Decoder decoder(std::string_view format, const Step& step) {
  return [=](Pull input) -> Pull {
    return [decoded = std::make_shared<Decoded>(std::move(input), format, step)](
               char* bytes, std::size_t size) { return (*decoded)(bytes, size); };
  };
}

/// ISA-L and liblzma share these field names.
template <class Stream, class Run>
auto run_stream(Stream& stream, Bytes& in, Bytes& out, Run run) {
  stream.next_in = reinterpret_cast<unsigned char*>(in.data());
  stream.avail_in = static_cast<unsigned>(in.size());
  stream.next_out = reinterpret_cast<unsigned char*>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto status = run();
  // After an error, ISA-L can leave a count that has wrapped below zero.
  in = in.last(std::min<std::size_t>(stream.avail_in, in.size()));
  out = out.last(std::min<std::size_t>(stream.avail_out, out.size()));
  return status;
}

class Gzip {
 public:
  Gzip() { start_member(); }

  State step(Bytes& in, Bytes& out) {
    // ISA-L would wait for a whole header before it looks at the first byte.
    if (std::exchange(at_start_, at_start_ && in.empty()) && !in.empty() && in[0] != '\x1F') {
      return State::Corrupt;
    }
    const int status = run_stream(stream_, in, out, [&] {
      // isal_inflate() can read the header too, but loses its place if that comes in pieces.
      const int header_status =
          in_header_ ? isal_read_gzip_header(&stream_, &header_) : ISAL_DECOMP_OK;
      in_header_ = header_status != ISAL_DECOMP_OK;
      return in_header_ ? header_status : isal_inflate(&stream_);
    });
    if (status < 0) return State::Corrupt;
    // A truncated stream gives no error, so only this state tells a whole member.
    if (stream_.block_state != ISAL_BLOCK_FINISH) return State::Inside;
    start_member();
    return State::AtBoundary;
  }

 private:
  void start_member() {
    isal_inflate_init(&stream_);
    stream_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    isal_gzip_header_init(&header_);
    at_start_ = in_header_ = true;
  }

  inflate_state stream_{};
  isal_gzip_header header_{};
  bool at_start_ = true;
  bool in_header_ = true;
};

Step gzip_step() {
  return [gzip = std::make_shared<Gzip>()](Bytes& in, Bytes& out) { return gzip->step(in, out); };
}

Step xz_step() {
  const std::shared_ptr<lzma_stream> stream(new lzma_stream{}, [](lzma_stream* dead) {
    lzma_end(dead);
    delete dead;
  });
  const auto restart = [stream] {
    if (lzma_stream_decoder(stream.get(), UINT64_MAX, 0) != LZMA_OK) throw std::bad_alloc();
  };
  restart();
  return [stream, restart](Bytes& in, Bytes& out) {
    const lzma_ret status =
        run_stream(*stream, in, out, [&] { return lzma_code(stream.get(), LZMA_RUN); });
    if (status == LZMA_OK || status == LZMA_BUF_ERROR) return State::Inside;
    if (status != LZMA_STREAM_END) return State::Corrupt;
    restart();
    return State::AtBoundary;
  };
}

Step zstd_step() {
  const std::shared_ptr<ZSTD_DStream> stream(ZSTD_createDStream(), ZSTD_freeDStream);
  if (!stream) throw std::bad_alloc();
  // By default, the windows of zstd --long=28 and up are refused.
  ZSTD_DCtx_setParameter(stream.get(), ZSTD_d_windowLogMax,
                         ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  return [stream](Bytes& in, Bytes& out) {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t remaining = ZSTD_decompressStream(stream.get(), &to, &from);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    if (ZSTD_getErrorCode(remaining) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(remaining) != 0) return State::Corrupt;
    return remaining == 0 ? State::AtBoundary : State::Inside;
  };
}

Decoder from_encoding(const char* encoding) {
  void* const opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw Error(fmt::format("this system's iconv lacks {}; save the file as UTF-8", encoding));
  const std::shared_ptr<void> converter(opened, iconv_close);
  return decoder(encoding, [converter](Bytes& in, Bytes& out) {
    char* from = in.data();
    char* to = out.data();
    std::size_t from_left = in.size();
    std::size_t to_left = out.size();
    errno = 0;
    iconv(converter.get(), &from, &from_left, &to, &to_left);
    in = in.last(from_left);
    out = out.last(to_left);
    return errno == EILSEQ ? State::Corrupt : in.empty() ? State::AtBoundary : State::Inside;
  });
}

}  // namespace

std::optional<Decoder> decompressor(std::string_view head) {
  if (head.starts_with("\x1F\x8B")) return decoder("gzip", gzip_step());
  if (head.starts_with("\xFD\x37\x7A\x58\x5A")) return decoder("xz", xz_step());
  // Parallel zstd starts with a frame that decoders skip.
  if (head.starts_with("\x28\xB5\x2F\xFD") || head.starts_with("\x50\x2A\x4D\x18")) {
    return decoder("zstd", zstd_step());
  }
  return std::nullopt;
}

std::optional<Decoder> transcoder(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return from_encoding("UTF-32LE");
  if (head.starts_with("\0\0\xFE\xFF"sv)) return from_encoding("UTF-32BE");
  // Without a byte-order mark, UTF-16 shows in the zeros beside ASCII characters.
  const auto ascii_at = [&](std::size_t i) {
    return head.size() >= 4 && head[i] != 0 && head[i + 2] != 0 && head[1 - i] == 0 &&
           head[3 - i] == 0;
  };
  if (head.starts_with("\xFF\xFE") || ascii_at(0)) return from_encoding("UTF-16LE");
  if (head.starts_with("\xFE\xFF") || ascii_at(1)) return from_encoding("UTF-16BE");
  return std::nullopt;
}

std::optional<Decoder> line_end_converter(std::string_view head) {
  // A quoted cell can have line breaks of another kind than the file's.
  std::size_t lone_returns = 0;
  std::size_t line_feeds = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < head.size() && (lone_returns > 0 || line_feeds == 0); ++i) {
    quoted = quoted != (head[i] == '"');
    if (quoted) continue;
    if (head[i] == '\n') ++line_feeds;
    if (head[i] == '\r' && i + 1 < head.size() && head[i + 1] != '\n' && head[i + 1] != '\r')
      ++lone_returns;
  }
  const bool only_returns =
      head.find('\n') == std::string_view::npos && head.find('\r') < head.size() - 1;
  if (!only_returns && (lone_returns == 0 || lone_returns < line_feeds)) return std::nullopt;
  return [](Pull input) -> Pull {
    return [input = std::move(input)](char* bytes, std::size_t size) {
      size = input(bytes, size);
      std::replace(bytes, bytes + size, '\r', '\n');
      return size;
    };
  };
}

}  // namespace ltlpath
