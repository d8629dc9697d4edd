#include "lib/input/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lib/input/bytes/live_file.hpp"
#include "lib/input/format.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// A parser and what it made last.
struct Attempt {
  void parse(std::string_view text, bool is_last) {
    parsed.batch.clear(fields);
    parsed.lines = 0;
    parsed.doubtful_comment.reset();
    fault.reset();
    try {
      used = parser->parse(text, is_last, parsed);
    } catch (RowFault& thrown) {
      fault = std::move(thrown);
    }
  }

  std::unique_ptr<LineParser> parser;
  std::size_t fields;
  ParsedLines parsed = {};
  std::size_t used = 0;
  std::optional<RowFault> fault = {};
};

class LineReader {
 public:
  LineReader(const Selection& selection, const ReadOptions& options, const LineFormat& format)
      : selection_(selection),
        format_(format),
        options_(options),
        recorder_(selection, options.keep, format.describe,
                  selection.time_field ? std::optional(stamp_rules(options)) : std::nullopt),
        lines_(format.lines_before) {}

  [[nodiscard]] Attempt make_attempt() const {
    return {format_.make_parser(), selection_.fields.size()};
  }

  /// The text without the lines of padding at its end.
  [[nodiscard]] std::string_view body_of(std::string_view text) const {
    const std::size_t last = text.find_last_not_of(format_.padding);
    return text.substr(0, last == std::string_view::npos ? 0 : text.find('\n', last) + 1);
  }

  /// `guess` has parsed the body of the text.
  void commit(std::string_view text, Attempt& guess) {
    std::string_view body = body_of(text);
    const std::string_view padding = text.substr(body.size());
    if (!body.empty()) {
      release_padding();
      if (undecided_.text().empty()) body.remove_prefix(accept(guess));
      if (!body.empty()) parse_in_turn(body, false);
    }
    hold_padding(padding);
  }

  void flush() { recorder_.flush(); }

  Recording finish() {
    if (!undecided_.text().empty()) parse_in_turn({}, true);
    recorder_.flush();
    format_.check();
    Recording recording = recorder_.finish();
    if (recorder_.saw_other_steps()) recording.unused_time = format_.watched_time;
    if (doubtful_comment_) {
      recording.notes.push_back(fmt::format(
          "line {} is taken for a comment, but could be a row with the wrong number of cells",
          *doubtful_comment_));
    }
    const auto has_cells = [](const Repeated& run) {
      return !without_leading_space(run.line).empty();
    };
    if (std::ranges::any_of(padding_, has_cells)) {
      recording.notes.emplace_back("left out the empty rows at the end");
    }
    return recording;
  }

 private:
  struct Repeated {
    std::string line;
    std::size_t count;
  };

  /// Returns the bytes that the attempt has used.
  std::size_t accept(Attempt& attempt) {
    ParsedLines& parsed = attempt.parsed;
    parsed.batch.places.unit = format_.unit;
    for (Places::Mark& mark : parsed.batch.places.marks) mark.line += lines_ + 1;
    if (parsed.doubtful_comment && !doubtful_comment_)
      doubtful_comment_ = lines_ + 1 + *parsed.doubtful_comment;
    recorder_.add(parsed.batch);
    if (options_.on_unused_time && recorder_.saw_other_steps())
      options_.on_unused_time(format_.watched_time);
    lines_ += parsed.lines;
    if (attempt.fault) fail(*attempt.fault);
    return attempt.used;
  }

  [[noreturn]] void fail(const RowFault& fault) {
    recorder_.flush();
    throw Error(fmt::format("{} {}{}: {}", format_.unit, lines_ + 1,
                            fault.name ? ", " + format_.describe(*fault.name, false) : "",
                            fault.cause));
  }

  void parse_in_turn(std::string_view more, bool is_last) {
    if (!own_) own_ = make_attempt();
    undecided_.append(more);
    std::string_view rest = undecided_.text();
    for (std::size_t used = 1; used > 0 && !rest.empty(); rest.remove_prefix(used)) {
      own_->parse(rest, is_last);
      used = accept(*own_);
    }
    try {
      check_line_size(rest.size());
    } catch (const RowFault& fault) {
      fail(fault);
    }
    const std::string kept(rest);
    undecided_.cut(0);
    undecided_.append(kept);
  }

  /// A spreadsheet can leave a million empty rows, so equal lines are only counted.
  void hold_padding(std::string_view text) {
    for (std::string_view line; !text.empty(); text.remove_prefix(line.size())) {
      line = first_line(text);
      if (padding_.empty() || padding_.back().line != line)
        padding_.push_back({std::string(line), 0});
      ++padding_.back().count;
    }
    if (padding_.size() > limits::kColumns)
      fail({"too many empty rows of different shapes start here"});
  }

  /// More has come, so the padding was not at the end.
  void release_padding() {
    constexpr std::size_t kPieceBytes = std::size_t{1} << 16U;
    std::string piece;
    for (const auto& [line, count] : std::exchange(padding_, {})) {
      for (std::size_t i = 0; i < count; ++i) {
        piece += line;
        if (piece.size() >= kPieceBytes) parse_in_turn(std::exchange(piece, {}), false);
      }
    }
    if (!piece.empty()) parse_in_turn(piece, false);
  }

  const Selection& selection_;
  const LineFormat& format_;
  const ReadOptions& options_;
  Recorder recorder_;
  std::size_t lines_;
  std::optional<Attempt> own_;
  ChunkBuffer undecided_;
  std::vector<Repeated> padding_;
  std::optional<std::size_t> doubtful_comment_;
};

class LineWorker final : public ChunkWorker {
 public:
  explicit LineWorker(LineReader& reader) : reader_(reader), guess_(reader.make_attempt()) {}

  void prepare(std::string_view text) override {
    if (const std::string_view body = reader_.body_of(text); !body.empty())
      guess_.parse(body, false);
  }
  void commit(std::string_view text) override { reader_.commit(text, guess_); }

 private:
  LineReader& reader_;
  Attempt guess_;
};

}  // namespace

Recording read_lines(Source& source, const ReadOptions& options, const Selection& selection,
                     const LineFormat& format) {
  LineReader reader(selection, options, format);
  try {
    read_chunks(source, options, "\n", [&] { return std::make_unique<LineWorker>(reader); });
  } catch (const Interrupted&) {
    reader.flush();
    throw;
  }
  return reader.finish();
}

void check_line_size(std::size_t bytes) {
  if (bytes <= limits::kLineBytes) return;
  throw RowFault{"the line or record passes the limit of " + format_bytes(limits::kLineBytes)};
}

bool is_blank_or_comment(std::string_view line) {
  line = without_leading_space(line);
  return line.empty() || line.starts_with('#') || line.starts_with("//");
}

std::size_t count_rows(std::string_view text, std::size_t most) {
  std::size_t found = 0;
  for (; !text.empty() && found < most; text.remove_prefix(first_line(text).size())) {
    if (!is_blank_or_comment(first_line(text))) ++found;
  }
  return found;
}

std::string_view peek_lines(Source& source, std::size_t lines, std::size_t enough_bytes) {
  if (source.is_live()) {
    while (count_rows(source.whole_lines(), 1) == 0 && source.await_more()) {
    }
    return source.whole_lines();
  }
  for (std::size_t size = 1U << 14U;; size *= 4) {
    const std::string_view text = source.peek(size);
    if (text.size() < size) return text;
    const std::string_view whole = text.substr(0, text.rfind('\n') + 1);
    const std::size_t found = count_rows(whole, lines);
    if (found >= lines || (found > 0 && size >= enough_bytes)) return whole;
    if (size < limits::kLineBytes) continue;
    if (!whole.empty()) return whole;
    throw Error("line 1 passes the limit of " + format_bytes(limits::kLineBytes));
  }
}

}  // namespace ltlpath
