// Reads a format of lines in parallel.
//
// Threads parse chunks of whole lines on the guess that each starts a record. The results are
// joined in order. Where the guess was wrong or a chunk has a fault, it is parsed again at its
// turn, so results and errors are those of a sequential reading.
#pragma once

#include <functional>
#include <memory>

#include "lib/columns/rows.hpp"

namespace ltlpath {

/// Readable bytes after the end of a chunk, for parsers that load words and vectors.
inline constexpr std::size_t kChunkPadding = 192;
/// The rows at the start of a chunk whose times are sampled, besides its last.
inline constexpr std::size_t kTimedRows = 8;

/// One thread's parser.
class ChunkParser {
 public:
  virtual ~ChunkParser() = default;

  /// `text` is whole lines. Returns the bytes it has used: all, unless later lines decide what the
  /// rest means. Throws RowFault with Fragment::lines at the line in question.
  virtual std::size_t parse(std::string_view text, bool is_last, Fragment& fragment) = 0;

  /// How a message names a selected column.
  [[nodiscard]] virtual std::string describe(std::size_t column) const = 0;
};

void read_chunks(Source& source, const ReadOptions& options, const Selection& selection,
                 const std::function<std::unique_ptr<ChunkParser>()>& make_parser,
                 Assembler& assembler);

/// Throws RowFault if a line or record of this size passes the limit.
void check_line_size(std::size_t bytes);

/// At least the first `lines` whole lines of a source and a good sample, or all of it.
std::string_view peek_lines(Source& source, std::size_t lines);

}  // namespace ltlpath
