// Reads a format of lines into batches, in parallel.
//
// A chunk is parsed on the guess that it starts a record. Where a quoted line break has spoiled the
// guess, it is parsed again in its turn, so results and errors are those of a sequential reading.
#pragma once

#include "lib/columns/recorder.hpp"
#include "lib/input/chunks.hpp"

namespace ltlpath {

/// The rows at the start of a batch whose times are sampled, besides its last.
inline constexpr std::size_t kTimedRows = 8;

/// What is wrong with a line, apart from its values.
struct RowFault {
  std::string cause;
  std::optional<std::size_t> name = {};  ///< An index into Selection::names.
};

/// What some lines came to. Lines count from 0 at the first of them.
struct ParsedLines {
  Batch batch;
  std::size_t lines = 0;
  std::optional<std::size_t> doubtful_comment;  ///< The first that could also be a broken row.
};

class LineParser {
 public:
  virtual ~LineParser() = default;

  /// `text` is whole lines, with kChunkPadding, and `parsed` is empty. Returns the bytes it has
  /// used: all, unless the batch is full or later lines decide what the rest means. Throws RowFault
  /// with `parsed` holding all that comes before the line in question.
  virtual std::size_t parse(std::string_view text, bool is_last, ParsedLines& parsed) = 0;
};

struct LineFormat {
  std::function<std::unique_ptr<LineParser>()> make_parser;
  Recorder::Describe describe;
  std::size_t lines_before = 0;
  std::string_view unit = "line";
  /// Lines of only these bytes are left out at the end of the file.
  std::string padding = {};
  /// Called after the last row.
  std::function<void()> check = [] {};
  std::string watched_time = {};  ///< The column that the batches' times are from.
};

Recording read_lines(Source& source, const ReadOptions& options, const Selection& selection,
                     const LineFormat& format);

/// Throws RowFault if a line or record of this size passes the limit.
void check_line_size(std::size_t bytes);

/// Whether the line is blank or starts with # or //.
bool is_blank_or_comment(std::string_view line);

/// The lines that are neither, counted up to `most`.
std::size_t count_rows(std::string_view text, std::size_t most);

/// The start of a source in whole lines, of which at least `lines` are neither blank nor comments;
/// or fewer, if they take more than `enough_bytes` or there are no more. A live source waits
/// for only one.
std::string_view peek_lines(Source& source, std::size_t lines, std::size_t enough_bytes);

}  // namespace ltlpath
