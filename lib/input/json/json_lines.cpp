// JSON Lines. add_line() defines the format; add_matched() takes lines of a known shape.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "lib/input/bytes/find_bytes.hpp"
#include "lib/input/chunks.hpp"
#include "lib/input/csv/csv_record.hpp"
#include "lib/input/json/json_shape.hpp"
#include "lib/input/json/json_walk.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// What the threads share.
struct JsonFile {
  const Selection& selection;
  std::unordered_multimap<std::string, std::size_t> columns;  // by path
  bool watch_time;
  bool fast_paths;
};

bool is_ignored(std::string_view line) {
  return line.empty() || line.starts_with('#') || line.starts_with("//");
}

class JsonParser final : public ChunkParser {
 public:
  explicit JsonParser(const JsonFile& file)
      : file_(file), selection_(file.selection), decider_(file.selection) {}

  std::size_t parse(std::string_view text, bool /*is_last*/, Fragment& fragment) override {
    const std::span<const std::int32_t> ends = finder_.ends(text);
    const std::size_t lines = ends.size() - 1;
    const auto line_at = [&](std::size_t i) {
      return text.substr(ends[i] + 1, ends[i + 1] - ends[i] - 1);
    };
    const bool fast = file_.fast_paths && text.size() <= limits::kLineBytes;
    shape_.reset();
    for (std::size_t first = 0; first < lines; first += JsonShape::kRows) {
      const std::size_t count = std::min(JsonShape::kRows, lines - first);
      const bool ends_chunk = first + count == lines;
      if (fast && !shape_) learn_shape(line_at(first));
      if (shape_ && shape_->match(text.data(), ends.subspan(first, count + 1)) &&
          add_matched(count, ends_chunk, fragment)) {
        continue;
      }
      shape_.reset();
      for (std::size_t i = first; i < first + count; ++i, ++fragment.lines) {
        check_line_size(line_at(i).size());
        const std::string_view line = trim(line_at(i));
        if (!is_ignored(line)) add_line(line, i + 1 == lines, fragment);
      }
    }
    return text.size();
  }

  [[nodiscard]] std::string describe(std::size_t column) const override {
    return "key " + cite(selection_.columns()[column]);
  }

 private:
  /// Fills cells_, time_, tokens_ and fields_.
  void walk(std::string_view line) {
    cells_.assign(selection_.columns().size(), Cell());
    fields_.assign(cells_.size(), std::nullopt);
    tokens_.clear();
    time_.reset();
    time_field_.reset();
    walker_.walk(line, [this](const JsonValue& value) {
      for (auto [entry, end] = file_.columns.equal_range(value.path); entry != end; ++entry) {
        const std::size_t column = entry->second;
        if (fields_[column]) throw RowFault{"duplicate key in one object", column};
        if (value.is_container()) {
          throw RowFault{"this is an object or an array; reach inside it with a dot", column};
        }
        fields_[column] = tokens_.size();
        cells_[column] = value.cell;
      }
      if (value.is_container()) return;
      if (file_.watch_time && equal_ignoring_case(value.path, "time")) {
        time_ = value.cell;
        time_field_ = tokens_.size();
      }
      tokens_.push_back(value.token);
    });
  }

  void add_line(std::string_view line, bool ends_chunk, Fragment& fragment) {
    walk(line);
    for (std::size_t column = 0; column < fields_.size(); ++column) {
      if (fields_[column]) fragment.seen[column] = true;
    }
    if (fragment.rows < kTimedRows || ends_chunk) {
      fragment.sample_time(selection_, fragment.rows, time_);
    }
    fragment.mark_line(fragment.lines);
    decider_.add_row(cells_, fragment);
  }

  void learn_shape(std::string_view line) {
    // Other lines are recoded before they are walked, so their tokens point elsewhere.
    if (to_utf8(line) != line) return;
    try {
      walk(trim(line));
    } catch (const RowFault&) {
      return;  // add_line() decides whether that is an error.
    }
    if (std::find(fields_.begin(), fields_.end(), std::nullopt) == fields_.end())
      shape_.emplace(line, tokens_);
  }

  /// False, with nothing added, if a cell is bad.
  bool add_matched(std::size_t rows, bool ends_chunk, Fragment& fragment) {
    words_.clear();
    try {
      for (const Selection::Test& test : selection_.tests()) words_.push_back(decide(test, rows));
    } catch (const RowFault&) {
      return false;
    }
    for (std::size_t i = 0; i < words_.size(); ++i)
      fragment.values[i].append({&words_[i], 1}, 0, rows);
    if (const auto& group = selection_.group_column()) {
      for (std::size_t row = 0; row < rows; ++row) fragment.add_key(selection_, cell(*group, row));
    }
    for (std::size_t row = 0; time_field_ && row < rows; ++row) {
      if (fragment.rows + row >= kTimedRows) {
        if (!ends_chunk) break;
        row = rows - 1;
      }
      fragment.sample_time(selection_, fragment.rows + row, shape_->cell(*time_field_, row));
    }
    std::fill(fragment.seen.begin(), fragment.seen.end(), true);
    fragment.mark_line(fragment.lines);
    fragment.rows += rows;
    fragment.lines += rows;
    return true;
  }

  [[nodiscard]] std::uint64_t decide(const Selection::Test& test, std::size_t rows) const {
    const std::size_t field = *fields_[test.left];
    if (test.is_plain() && shape_->is_boolean(field)) return shape_->booleans(field);
    std::uint64_t word = 0;
    for (std::size_t row = 0; row < rows; ++row) {
      const bool value = selection_.decide(test, cell(test.left, row), cell(test.right, row));
      word |= static_cast<std::uint64_t>(value) << row;
    }
    return word;
  }

  [[nodiscard]] Cell cell(std::size_t column, std::size_t row) const {
    return shape_->cell(*fields_[column], row);
  }

  const JsonFile& file_;
  const Selection& selection_;
  RowDecider decider_;
  JsonWalker walker_;
  ByteFinder finder_;
  std::optional<JsonShape> shape_;
  std::vector<std::uint64_t> words_;
  // Of the line walked last, which is the shape's while there is one:
  std::vector<Cell> cells_;
  std::vector<std::optional<std::size_t>> fields_;  // by column, an index into tokens_
  std::vector<std::string_view> tokens_;
  Cell time_;
  std::optional<std::size_t> time_field_;
};

/// The paths in the first lines of the file, in order of first appearance.
std::vector<std::string> sample_paths(Source& source, BooleanColumns& booleans) {
  constexpr std::size_t kSampledLines = 64;
  const std::string_view head = peek_lines(source, kSampledLines);
  const std::string padded = std::string(head) + std::string(kChunkPadding, ' ');
  std::string_view rest = std::string_view(padded).substr(0, head.size());
  std::vector<std::string> paths;
  std::unordered_map<std::string, bool> known;
  JsonWalker walker;
  for (std::size_t i = 0; i < kSampledLines && !rest.empty(); ++i) {
    const std::string_view line = trim(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(first_line(rest).size());
    if (is_ignored(line)) continue;
    try {
      walker.walk(line, [&](const JsonValue& value) {
        if (known.emplace(value.path, true).second) paths.push_back(value.path);
        if (value.cell) booleans.observe(value.path, *value.cell);
      });
    } catch (const RowFault&) {
      return {};  // The reader reports it with its line.
    }
  }
  return paths;
}

}  // namespace

Recording read_json_lines(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  BooleanColumns booleans;
  const std::vector<std::string> paths = sample_paths(source, booleans);
  const std::vector<Atom> boolean_atoms = booleans.atoms();
  const Selection selection(options.all_booleans ? boolean_atoms : atoms, options, Decimal::Point);
  JsonFile file{.selection = selection,
                .columns = {},
                .watch_time = options.watch_time,
                .fast_paths = options.fast_paths && selection.missing() != Missing::Hold};

  // Where keys may be absent, the exact one could still come, so no other spelling stands in.
  const bool all_required = selection.missing() == Missing::Error && !paths.empty();
  for (std::size_t column = 0; column < selection.columns().size(); ++column) {
    const std::string& name = selection.columns()[column];
    const std::vector<std::size_t> matches = matching_names(name, paths);
    if (all_required && matches.empty()) {
      throw Error(unknown_column(name, paths) +
                  "\nhint: if the key first appears in a later line, pass --missing false");
    }
    if (all_required && matches.size() > 1) {
      throw Error(fmt::format("duplicate key: {} could be {} or {}", cite(name),
                              cite(paths[matches[0]]), cite(paths[matches[1]])));
    }
    file.columns.emplace(all_required ? paths[matches[0]] : name, column);
  }

  Assembler assembler(selection, options, 0);
  read_chunks(
      source, options, selection, [&] { return std::make_unique<JsonParser>(file); }, assembler);
  for (std::size_t column = 0; column < selection.columns().size(); ++column) {
    if (!assembler.has_seen(column))
      throw Error(unknown_column(selection.columns()[column], paths));
  }
  Recording recording = assembler.finish();
  if (options.all_booleans) booleans.add_note(recording.notes);
  return recording;
}

}  // namespace ltlpath
