#include <fmt/format.h>
#include <iconv.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <new>
#include <span>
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
      : input_(std::move(input)), format_(format), step_(std::move(step)) {}

  std::size_t operator()(char* bytes, std::size_t size) {
    while (ready_.empty()) {
      if (!advance() && !refill()) {
        if (state_ == State::AtBoundary) return 0;
        throw Error(fmt::format("the {} data is cut short", format_));
      }
    }
    size = std::min(size, ready_.size());
    std::copy_n(ready_.data(), size, bytes);
    ready_ = ready_.subspan(size);
    return size;
  }

 private:
  static constexpr std::size_t kBufferBytes = std::size_t{1} << 17U;

  bool advance() {
    const std::size_t waiting = waiting_.size();
    Bytes out(output_);
    const State state = step_(waiting_, out);
    if (state == State::Corrupt) throw Error(fmt::format("the {} data is corrupt", format_));
    ready_ = Bytes(output_).first(output_.size() - out.size());
    const bool moved = !ready_.empty() || waiting_.size() < waiting;
    if (moved || !waiting_.empty()) state_ = state;
    return moved;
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
  Step step_;
  std::vector<char> buffer_ = std::vector<char>(kBufferBytes);
  std::vector<char> output_ = std::vector<char>(kBufferBytes);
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

/// zlib and liblzma share these field names.
template <class Stream, class Run>
auto run_stream(Stream& stream, Bytes& in, Bytes& out, Run run) {
  stream.next_in = reinterpret_cast<unsigned char*>(in.data());
  stream.avail_in = static_cast<unsigned>(in.size());
  stream.next_out = reinterpret_cast<unsigned char*>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto status = run();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

Step gzip_step() {
  const std::shared_ptr<z_stream> stream(new z_stream{}, [](z_stream* dead) {
    inflateEnd(dead);
    delete dead;
  });
  constexpr int kGzipHeader = 16;
  if (inflateInit2(stream.get(), MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
  return [stream](Bytes& in, Bytes& out) {
    const int status = run_stream(*stream, in, out, [&] { return inflate(stream.get(), 0); });
    if (status == Z_OK || status == Z_BUF_ERROR) return State::Inside;
    // Another member may follow.
    const bool ended = status == Z_STREAM_END && inflateReset(stream.get()) == Z_OK;
    return ended ? State::AtBoundary : State::Corrupt;
  };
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
  return [stream](Bytes& in, Bytes& out) {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t remaining = ZSTD_decompressStream(stream.get(), &to, &from);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    if (ZSTD_isError(remaining) != 0) return State::Corrupt;
    return remaining == 0 ? State::AtBoundary : State::Inside;
  };
}

Decoder from_encoding(const char* encoding) {
  const std::shared_ptr<void> converter(iconv_open("UTF-8", encoding), iconv_close);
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
  const std::size_t first = head.find('\r');
  const bool has_line_feed = head.find('\n') != std::string_view::npos;
  if (has_line_feed || first == std::string_view::npos || first + 1 == head.size()) {
    return std::nullopt;
  }
  return [](Pull input) -> Pull {
    return [input = std::move(input)](char* bytes, std::size_t size) {
      size = input(bytes, size);
      std::replace(bytes, bytes + size, '\r', '\n');
      return size;
    };
  };
}

}  // namespace ltlpath
