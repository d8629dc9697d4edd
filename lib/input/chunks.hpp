// Cuts a source into chunks, which threads prepare in any order and commit in the order of the
// file.
#pragma once

#include <functional>
#include <memory>

#include "lib/input/read.hpp"

namespace ltlpath {

/// Readable bytes after the end of a chunk, for parsers that load words and vectors.
inline constexpr std::size_t kChunkPadding = 192;

/// Text with room for padding, which keeps its memory between uses.
class ChunkBuffer {
 public:
  [[nodiscard]] std::string_view text() const {
    return {reinterpret_cast<const char*>(storage_.words().data()), size_};
  }
  void cut(std::size_t size) { size_ = size; }
  /// Returns the start of the new bytes.
  char* extend(std::size_t size);
  void append(std::string_view text) { text.copy(extend(text.size()), text.size()); }

 private:
  Bits storage_;  // for its alignment
  std::size_t size_ = 0;
};

/// Takes one chunk at a time through both steps, not always on the same thread.
class ChunkWorker {
 public:
  virtual ~ChunkWorker() = default;
  /// Runs alongside other workers.
  virtual void prepare(std::string_view text) = 0;
  /// Runs after that of the chunk before.
  virtual void commit(std::string_view text) = 0;
};

/// Each chunk ends in one of the `delimiters`, which include the line feed. A longer stretch
/// without one than a line may be comes out cut, but still over that limit. The first exception, in
/// the order of the file, ends the reading and is thrown on.
void read_chunks(Source& source, const ReadOptions& options, std::string_view delimiters,
                 const std::function<std::unique_ptr<ChunkWorker>()>& make_worker);

}  // namespace ltlpath
