#include "lib/input/chunks.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "lib/parallel/runtime.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

/// Text with room for padding, which keeps its memory between uses.
class ChunkBuffer {
 public:
  [[nodiscard]] std::string_view text() const {
    return {reinterpret_cast<const char*>(storage_.words().data()), size_};
  }
  void cut(std::size_t size) { size_ = size; }

  char* extend(std::size_t size) {
    if (const std::size_t bits = 8 * (size_ + size + kChunkPadding); storage_.size() < bits) {
      Bits larger(bits + bits / 8);
      std::ranges::copy(storage_.words(), larger.words().begin());
      storage_ = std::move(larger);
    }
    return reinterpret_cast<char*>(storage_.words().data()) + std::exchange(size_, size_ + size);
  }
  void append(std::string_view text) { text.copy(extend(text.size()), text.size()); }
  void end_line() {
    if (size_ > 0 && !text().ends_with('\n')) append("\n");
  }

 private:
  Bits storage_;  // for its alignment
  std::size_t size_ = 0;
};

/// Gives out chunks of whole lines in batches. A file's chunks are read by the threads that parse
/// them, straight into their caches; a stream's are read ahead. Overlong lines come out cut, but
/// still over the limit.
class Chunks {
 public:
  Chunks(Source& source, std::size_t chunk_bytes, std::size_t threads)
      : source_(source), chunk_bytes_(chunk_bytes), threads_(threads), end_(source.offset()) {}

  /// Returns the number of chunks in the batch.
  std::size_t next_batch() {
    if (const std::uint64_t size = source_.file_size(); size > 0) {
      begin_ = end_;
      end_ = std::min<std::uint64_t>(size, begin_ + kFileChunks * threads_ * chunk_bytes_);
      return (end_ - begin_ + chunk_bytes_ - 1) / chunk_bytes_;
    }
    ahead_.resize(std::min(kStreamChunks * threads_, kMostStreamChunks));
    std::size_t count = 0;
    for (std::size_t bytes = 0; count < ahead_.size() && bytes <= limits::kLineBytes; ++count) {
      read_from_stream(ahead_[count]);
      if (ahead_[count].text().empty()) break;
      bytes += ahead_[count].text().size();
    }
    end_ = source_.offset();
    return count;
  }

  std::string_view load(std::size_t index, ChunkBuffer& buffer) const {
    if (source_.file_size() == 0) return ahead_[index].text();
    return read_from_file(begin_ + index * chunk_bytes_, buffer);
  }

  [[nodiscard]] std::uint64_t bytes_read() const { return end_; }

 private:
  static constexpr std::size_t kFileChunks = 256;
  static constexpr std::size_t kStreamChunks = 4;
  static constexpr std::size_t kMostStreamChunks = 128;

  /// The lines that start in the chunk_bytes_ bytes from `begin`.
  std::string_view read_from_file(std::uint64_t begin, ChunkBuffer& buffer) const {
    // The kernel copies several times faster if file and buffer are aligned alike.
    const bool is_first = begin == source_.offset();
    const std::uint64_t from = (is_first ? begin : begin - 1) / 64 * 64;
    const std::size_t own = std::min(begin + chunk_bytes_, source_.file_size()) - from;
    const auto read_more = [&](std::size_t wanted) {
      const std::uint64_t at = from + buffer.text().size();
      wanted = std::min(wanted, source_.file_size() - at);
      source_.read_at(at, buffer.extend(wanted), wanted);
      return wanted > 0;
    };
    buffer.cut(0);
    std::size_t more = 256;
    read_more(own + more);
    std::size_t start = begin - from;
    if (!is_first) {
      start = buffer.text().substr(0, own - 1).find('\n', start - 1) + 1;
      if (start == 0) return {};
    }
    while (buffer.text().find('\n', own - 1) == kNone && more <= limits::kLineBytes &&
           read_more(more *= 2)) {
    }
    if (const std::size_t end = buffer.text().find('\n', own - 1); end != kNone)
      buffer.cut(end + 1);
    buffer.end_line();
    return buffer.text().substr(start);
  }

  void read_from_stream(ChunkBuffer& buffer) {
    buffer.cut(0);
    buffer.append(std::exchange(partial_line_, {}));
    while (buffer.text().size() <= limits::kLineBytes) {
      const std::size_t before = buffer.text().size();
      const std::size_t added = source_.read(buffer.extend(chunk_bytes_), chunk_bytes_);
      buffer.cut(before + added);
      if (added < chunk_bytes_) break;
      if (const std::size_t end = buffer.text().substr(before).rfind('\n'); end != kNone) {
        partial_line_ = buffer.text().substr(before + end + 1);
        buffer.cut(before + end + 1);
        break;
      }
    }
    buffer.end_line();
  }

  Source& source_;
  std::size_t chunk_bytes_;
  std::size_t threads_;
  std::uint64_t begin_ = 0;
  std::uint64_t end_;
  std::vector<ChunkBuffer> ahead_;
  std::string partial_line_;
};

struct Worker {
  std::unique_ptr<ChunkParser> parser;
  ChunkBuffer buffer;
};

/// Empty unless the whole chunk parses on its own.
std::optional<Fragment> guess(const Chunks& chunks, std::size_t index, const Selection& selection,
                              Worker& worker) noexcept {
  try {
    Fragment fragment(selection);
    const std::string_view text = chunks.load(index, worker.buffer);
    if (text.empty() || worker.parser->parse(text, false, fragment) == text.size()) return fragment;
  } catch (...) {
    // The sequential parse meets the same fault and knows its line.
  }
  return std::nullopt;
}

}  // namespace

void check_line_size(std::size_t bytes) {
  if (bytes <= limits::kLineBytes) return;
  throw RowFault{"the line or record passes the limit of " + format_bytes(limits::kLineBytes)};
}

std::string_view peek_lines(Source& source, std::size_t lines) {
  for (std::size_t size = 1U << 14U;; size *= 4) {
    const std::string_view text = source.peek(size);
    if (text.size() < size) return text;
    const auto found = static_cast<std::size_t>(std::ranges::count(text, '\n'));
    if (found >= lines || (found > 0 && size >= limits::kLineBytes)) {
      return text.substr(0, text.rfind('\n') + 1);
    }
    if (size >= limits::kLineBytes) {
      throw Error("line 1 passes the limit of " + format_bytes(limits::kLineBytes));
    }
  }
}

void read_chunks(Source& source, const ReadOptions& options, const Selection& selection,
                 const std::function<std::unique_ptr<ChunkParser>()>& make_parser,
                 Assembler& assembler) {
  std::vector<Worker> workers(omp_in_parallel() != 0 ? 1 : parallel::threads());
  for (Worker& worker : workers) worker.parser = make_parser();
  Worker& leader = workers.front();
  Chunks chunks(source, options.chunk_bytes, workers.size());

  ChunkBuffer undecided;
  const auto parse_in_turn = [&](std::string_view more, bool is_last) {
    undecided.append(more);
    Fragment fragment(selection);
    try {
      const std::string rest(
          undecided.text().substr(leader.parser->parse(undecided.text(), is_last, fragment)));
      check_line_size(rest.size());
      undecided.cut(0);
      undecided.append(rest);
    } catch (const RowFault& fault) {
      throw Error(fmt::format("line {}{}: {}", assembler.lines() + fragment.lines + 1,
                              fault.column ? ", " + leader.parser->describe(*fault.column) : "",
                              fault.cause));
    }
    assembler.append(fragment);
  };

  while (const std::size_t count = chunks.next_batch()) {
    std::vector<std::optional<Fragment>> guesses(count);
    // Held values pass from each row to the next, so there is nothing to guess.
    if (count > 1 && selection.missing() != Missing::Hold) {
      std::atomic<std::size_t> next = 0;
      parallel::run_team(std::min(count, workers.size()),
                         [&](std::size_t thread, std::size_t /*team*/) {
                           for (std::size_t i = next++; i < count; i = next++)
                             guesses[i] = guess(chunks, i, selection, workers[thread]);
                         });
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (guesses[i] && undecided.text().empty()) {
        assembler.append(*guesses[i]);
      } else {
        parse_in_turn(chunks.load(i, leader.buffer), false);
      }
    }
    if (options.progress) options.progress(chunks.bytes_read(), source.file_size());
  }
  if (!undecided.text().empty()) parse_in_turn({}, true);
}

}  // namespace ltlpath
