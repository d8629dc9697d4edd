#include "lib/input/bytes/source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "lib/support/cancellation.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kMagicBytes = 8;

template <class Call>
std::size_t retrying(Call call) {
  ssize_t result = call();
  for (; result < 0 && errno == EINTR; result = call()) poll_cancellation();
  if (result < 0) fail_to_read();
  return static_cast<std::size_t>(result);
}

/// A return can be half of a line end, and UTF-16 shows only in four bytes.
bool has_line(std::string_view text) {
  if (text.size() < 4 && text.find('\0') != std::string_view::npos) return false;
  const std::size_t end = text.find_first_of("\r\n");
  return end != std::string_view::npos && (text[end] == '\n' || end + 1 < text.size());
}

std::size_t pull_fully(const Pull& pull, char* bytes, std::size_t size) {
  std::size_t done = 0;
  while (done < size) {
    const std::size_t added = pull(bytes + done, size - done);
    if (added == 0) break;
    done += added;
  }
  return done;
}

}  // namespace

void widen_pipe(int descriptor) { fcntl(descriptor, F_SETPIPE_SZ, 1 << 20); }

void fail_to_read() { throw Error("cannot read: " + std::generic_category().message(errno)); }

Source::Source(const std::string& path) : path_(path) {
  const int opened = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (opened < 0) fail_to_read();
  descriptor_.reset(new int(opened), [](const int* dead) {
    close(*dead);
    delete dead;
  });
  struct stat status {};
  if (fstat(opened, &status) == 0 && S_ISREG(status.st_mode) && lseek(opened, 0, SEEK_CUR) == 0) {
    file_size_ = static_cast<std::uint64_t>(status.st_size);
  }
  if (S_ISFIFO(status.st_mode)) widen_pipe(opened);
  // A terminal would go on reading after an end of file.
  pull_ = [opened, ended = false](char* bytes, std::size_t size) mutable {
    size = ended ? 0 : retrying([&] { return ::read(opened, bytes, size); });
    ended = size == 0;
    return size;
  };
  wrap(decompressor(peek(kMagicBytes)));
}

Source::Source(Pull pull, bool is_live) : pull_(std::move(pull)), is_live_(is_live) {
  wrap(decompressor(peek(kMagicBytes)));
}

void Source::wrap(const std::optional<Decoder>& decoder) {
  if (!decoder) return;
  file_size_ = 0;
  has_ended_ = false;
  pull_ = (*decoder)([peeked = std::exchange(peeked_, {}), used = std::exchange(skipped_, 0),
                      pull = std::move(pull_)](char* bytes, std::size_t size) mutable {
    if (used == peeked.size()) return pull(bytes, size);
    size = peeked.copy(bytes, size, used);
    used += size;
    return size;
  });
}

void Source::decode_text() {
  wrap(transcoder(peek(kMagicBytes)));
  while (peek(kByteOrderMark.size()) == kByteOrderMark) skip(kByteOrderMark.size());
  std::size_t size = 1U << 14U;
  while (size < limits::kLineBytes &&
         peek(size / 2).find_first_of("\r\n") == std::string_view::npos &&
         peek(size).size() == size) {
    size *= 4;
  }
  wrap(line_end_converter(peek(size)));
}

std::string_view Source::peek(std::size_t size) {
  if (is_live_) {
    while (peeked().size() < size && !has_line(peeked()) && await_more()) {
    }
  } else if (const std::size_t have = peeked().size(); have < size) {
    peeked_.erase(0, std::exchange(skipped_, 0));
    peeked_.resize(size);
    peeked_.resize(have + pull_fully(pull_, peeked_.data() + have, size - have));
    has_ended_ = peeked_.size() < size;
  }
  return peeked().substr(0, size);
}

std::string_view Source::whole_lines() const {
  return has_ended_ ? peeked() : peeked().substr(0, peeked().rfind('\n') + 1);
}

bool Source::await_more() {
  if (has_ended_ || peeked().size() > limits::kLineBytes) return false;
  std::string more(std::max<std::size_t>(1U << 14U, peeked().size()), '\0');
  more.resize(pull_(more.data(), more.size()));
  peeked_.erase(0, std::exchange(skipped_, 0));
  peeked_ += more;
  has_ended_ = more.empty();
  return !has_ended_;
}

void Source::skip(std::size_t size) {
  skipped_ += size;
  offset_ += size;
}

std::size_t Source::read_some(char* bytes, std::size_t size) {
  if (peeked().empty()) {
    size = pull_(bytes, size);
  } else {
    size = peeked().copy(bytes, size);
    skipped_ += size;
  }
  offset_ += size;
  return size;
}

std::size_t Source::read(char* bytes, std::size_t size) {
  return pull_fully([&](char* into, std::size_t wanted) { return read_some(into, wanted); }, bytes,
                    size);
}

void Source::read_at(std::uint64_t offset, char* bytes, std::size_t size) const {
  const Pull pull = [&](char* into, std::size_t wanted) {
    const auto at = static_cast<off_t>(offset) + (into - bytes);
    return retrying([&] { return pread(*descriptor_, into, wanted, at); });
  };
  if (pull_fully(pull, bytes, size) < size) throw Error("the file shrank while it was being read");
}

std::string read_text_file(const std::string& path, std::size_t limit) {
  try {
    Source source(path);
    if (source.file_size() <= limit) {
      source.decode_text();
      for (std::size_t size = 1U << 14U;; size = std::min(4 * size, limit + 1)) {
        const std::string_view text = source.peek(size);
        if (text.size() > limit) break;
        if (text.size() < size) return to_utf8(text);
      }
    }
    throw Error("the file passes the limit of " + format_bytes(static_cast<double>(limit)));
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", printable(path), error.what()));
  }
}

}  // namespace ltlpath
