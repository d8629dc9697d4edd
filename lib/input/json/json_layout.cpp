// Recognises JSON: an object per line, an array of objects, or objects printed over many lines.
#include <fmt/format.h>

#include <algorithm>

#include "lib/input/json/json.hpp"
#include "lib/input/lines.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// Puts each outermost object on one line. If lines are kept, blank ones follow it, so that it has
/// the number of the line where it starts in the file.
class Flattener {
 public:
  Flattener(Pull input, bool keeps_lines) : input_(std::move(input)), keeps_lines_(keeps_lines) {}

  std::size_t operator()(char* bytes, std::size_t size) {
    while (used_ == output_.size()) {
      output_.clear();
      used_ = 0;
      const std::size_t added = input_(bytes, size);
      if (added == 0 && in_array_) throw Error("the JSON array is cut short");
      if (added == 0) return 0;
      for (const char c : std::string_view(bytes, added))
        depth_ > 0 ? take_inside(c) : take_between(c);
    }
    size = output_.copy(bytes, size, used_);
    used_ += size;
    return size;
  }

 private:
  void take_between(char c) {
    if (c == '\n') return pass_line();
    if (c == (in_array_ ? ']' : '[')) {
      in_array_ = !in_array_;
    } else if (c != ' ' && c != '\t' && c != '\r' && c != ',') {
      for (; lines_owed_ > 0; --lines_owed_) output_ += '\n';
      depth_ = c == '{' ? 1 : 0;
      // Anything else gets a line that is no comment, for the parser of lines to refuse.
      output_ += c == '{' ? "{" : fmt::format("... {}\n", c);
    }
  }

  void take_inside(char c) {
    output_ += c == '\n' && !in_string_ ? ' ' : c;
    if (in_string_) {
      in_string_ = escaped_ || c != '"';
      escaped_ = !escaped_ && c == '\\';
    } else if (c == '"') {
      in_string_ = true;
    } else if (c == '\n') {
      pass_line();
    } else if (c == '{' || c == '[') {
      ++depth_;
    } else if ((c == '}' || c == ']') && --depth_ == 0) {
      output_ += '\n';
      --lines_owed_;
    }
  }

  void pass_line() { lines_owed_ += keeps_lines_ ? 1 : 0; }

  Pull input_;
  bool keeps_lines_;
  std::string output_;
  std::size_t used_ = 0;
  std::size_t depth_ = 0;
  std::int64_t lines_owed_ = 0;
  bool in_array_ = false;
  bool in_string_ = false;
  bool escaped_ = false;
};

bool is_object(std::string_view line) {
  line = trim(line.substr(0, line.find('\n')));
  return line.starts_with('{') && line.ends_with('}') && line.find("\":") != std::string_view::npos;
}

/// What follows the first byte that is not white space, from the next such byte on.
std::string_view after_opening(std::string_view text) {
  return without_leading_space(without_leading_space(text).substr(1));
}

bool starts_objects(std::string_view text) {
  text = without_leading_space(text);
  return text.starts_with('{') || (text.starts_with('[') && (after_opening(text).starts_with('{') ||
                                                             after_opening(text).starts_with(']')));
}

/// The source starts objects.
JsonLayout flatten_if_needed(Source& source, JsonLayout layout) {
  const std::string_view start = without_leading_space(source.peek(kSniffedBytes));
  const std::string_view line = first_line(start);
  const bool has_more = line.size() < start.size();
  if (!start.starts_with('[') && !(has_more && without_leading_space(line.substr(1)).empty()))
    return layout;
  const bool keeps_lines = has_more && line.find('}') == std::string_view::npos;
  source.wrap([=](Pull input) -> Pull { return Flattener(std::move(input), keeps_lines); });
  if (!keeps_lines) layout = {.unit = "object", .notes = layout.notes};
  return layout;
}

}  // namespace

std::optional<JsonLayout> find_json(Source& source) {
  if (starts_objects(source.peek(kSniffedBytes))) return flatten_if_needed(source, {});

  // A program may print a few lines of its own before it starts to log.
  constexpr std::size_t kSampledLines = 16;
  std::string_view rest = peek_lines(source, kSampledLines, std::size_t{1} << 20U);
  JsonLayout layout;
  std::size_t bytes = 0;
  std::vector<std::size_t> foreign;
  for (; !rest.empty() && foreign.size() < kSampledLines;
       rest.remove_prefix(first_line(rest).size())) {
    const std::string_view line = first_line(rest);
    if (foreign.empty() ? !is_blank_or_comment(line) && starts_objects(rest) : is_object(line)) {
      source.skip(bytes);
      if (foreign.size() == 1) {
        layout.notes.push_back(fmt::format("line {} is not JSON, and is left out", foreign[0]));
      } else if (foreign.size() > 1) {
        layout.notes.push_back(fmt::format("line {} to line {} are not JSON, and are left out",
                                           foreign[0], foreign.back()));
      }
      return flatten_if_needed(source, layout);
    }
    bytes += line.size();
    ++layout.lines;
    if (is_blank_or_comment(line)) continue;
    // The first line could be the header of a table that has JSON in its cells.
    if (line.find('"') != std::string_view::npos && !foreign.empty()) break;
    foreign.push_back(layout.lines);
  }
  return std::nullopt;
}

}  // namespace ltlpath
