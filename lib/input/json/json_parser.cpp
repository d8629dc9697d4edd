// add_line() defines the rows of JSON Lines; add_matched() takes lines of a known shape.
#include "lib/input/json/json_parser.hpp"

#include <algorithm>

#include "lib/input/bytes/find_bytes.hpp"
#include "lib/input/json/json_shape.hpp"
#include "lib/input/json/json_walk.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

class JsonParser final : public LineParser {
 public:
  explicit JsonParser(JsonFile& file) : file_(file), fields_(file.selection.fields) {}

  std::size_t parse(std::string_view text, bool /*is_last*/, ParsedLines& parsed) override {
    const auto [ends, lines] = finder_.line_ends(text);
    const auto line_at = [&, ends = ends](std::size_t i) {
      return text.substr(ends[i] + 1, ends[i + 1] - ends[i] - 1);
    };
    const bool fast = file_.fast_paths && text.size() <= limits::kLineBytes;
    if (!fast) shape_.reset();
    std::size_t& line = parsed.lines;
    while (line < lines && parsed.batch.rows < Batch::most_rows(fields_.size())) {
      const std::size_t count = std::min(JsonShape::kRows, lines - line);
      if (fast && !shape_) learn_shape(line_at(line));
      if (shape_ && shape_->match(text.data(), ends.subspan(line, count + 1))) {
        add_matched(count, line + count == lines, parsed);
        continue;
      }
      shape_.reset();
      for (const std::size_t end = line + count; line < end; ++line) {
        check_line_size(line_at(line).size());
        const std::string_view own = trim(line_at(line));
        if (!is_blank_or_comment(own)) add_line(own, line + 1 == lines, parsed);
      }
    }
    return ends[line] + 1;
  }

 private:
  /// Of the line walked last, which is the shape's while there is one.
  struct Found {
    Cell cell = {};
    std::optional<std::size_t> token = {};  // its number among the scalars
  };

  /// Fills found_ and time_, and `tokens` if it is given.
  void walk(std::string_view line, std::vector<std::string_view>* tokens) {
    found_.assign(file_.selection.names.size(), {});
    time_ = {};
    std::size_t scalars = 0;
    walker_.walk(line, [&](const JsonValue& value) {
      for (auto [entry, end] = file_.names.equal_range(value.path); entry != end; ++entry) {
        const std::size_t name = entry->second;
        if (found_[name].token) throw RowFault{"duplicate key in one object", name};
        if (value.is_container()) {
          throw RowFault{"this is an object or an array; reach inside it with a dot", name};
        }
        found_[name] = {value.cell, scalars};
        if (!file_.seen[name].load(std::memory_order_relaxed)) file_.seen[name] = true;
      }
      if (value.is_container()) return;
      if (!file_.watched_time.empty() && value.path == file_.watched_time)
        time_ = {value.cell, scalars};
      if (tokens != nullptr) tokens->push_back(value.token);
      ++scalars;
    });
  }

  void add_line(std::string_view line, bool ends_chunk, ParsedLines& parsed) {
    walk(line, nullptr);
    Batch& batch = parsed.batch;
    if (batch.rows < kTimedRows || ends_chunk)
      sample_time(time_.cell, Decimal::Point, batch.rows, batch);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const CellType& type = fields_[i].type;
      type.push(type.read(found_[fields_[i].name].cell, batch.texts), batch.columns[i]);
    }
    batch.places.mark(batch.rows++, parsed.lines);
  }

  void learn_shape(std::string_view line) {
    // A chunk has too few longer lines to repay a shape.
    constexpr std::size_t kLongest = std::size_t{1} << 15U;
    // Other lines are recoded before they are walked, so their tokens point elsewhere.
    if (line.size() > kLongest || to_utf8(line) != line) return;
    tokens_.clear();
    try {
      walk(trim(line), &tokens_);
    } catch (const RowFault&) {
      return;  // add_line() decides whether that is an error.
    }
    if (std::ranges::all_of(found_, [](const Found& found) { return found.token.has_value(); })) {
      shape_.emplace(line, tokens_);
    }
  }

  void add_matched(std::size_t rows, bool ends_chunk, ParsedLines& parsed) {
    Batch& batch = parsed.batch;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const std::size_t token = found_[fields_[i].name].token.value_or(0);
      if (fields_[i].type.use == Use::Boolean && shape_->is_boolean(token)) {
        batch.columns[i].append_booleans(shape_->booleans(token), rows);
        continue;
      }
      for (std::size_t row = 0; row < rows; ++row) cells_[row] = shape_->cell(token, row);
      fields_[i].type.append(std::span(cells_).first(rows), batch.columns[i], batch.texts);
    }
    for (std::size_t row = 0; time_.token && row < rows; ++row) {
      if (batch.rows + row >= kTimedRows) {
        if (!ends_chunk) break;
        row = rows - 1;
      }
      sample_time(shape_->cell(*time_.token, row), Decimal::Point, batch.rows + row, batch);
    }
    batch.places.mark(batch.rows, parsed.lines);
    batch.rows += rows;
    parsed.lines += rows;
  }

  JsonFile& file_;
  const std::vector<Selection::Field>& fields_;
  JsonWalker walker_;
  ByteFinder finder_;
  std::optional<JsonShape> shape_;
  std::vector<Found> found_;  // by name
  Found time_;
  std::vector<std::string_view> tokens_;
  std::array<Cell, JsonShape::kRows> cells_;
};

}  // namespace

std::unique_ptr<LineParser> make_json_parser(JsonFile& file) {
  return std::make_unique<JsonParser>(file);
}

}  // namespace ltlpath
