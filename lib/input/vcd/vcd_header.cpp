#include "lib/input/vcd/vcd_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// The words of a source, which white space separates.
class Words {
 public:
  explicit Words(Source& source) : source_(source) {}

  /// Empty at the end.
  std::string next() {
    constexpr std::size_t kWindowBytes = std::size_t{1} << 14U;
    for (bool at_end = false;;) {
      const std::string_view rest = without_leading_space(window_);
      lines_ += static_cast<std::size_t>(std::count(window_.begin(), rest.begin(), '\n'));
      consume(window_.size() - rest.size());
      const std::string_view word = rest.substr(0, rest.find_first_of(kWhiteSpace));
      if (word.size() > limits::kLineBytes)
        fail("a word passes the limit of " + format_bytes(limits::kLineBytes));
      if (word.size() < rest.size() || at_end) {
        consume(word.size());
        return std::string(word);
      }
      const std::size_t wanted = 2 * word.size() + kWindowBytes;
      window_ = source_.peek(wanted);
      at_end = window_.size() < wanted && source_.has_ended();
    }
  }

  std::vector<std::string> until_end() {
    const std::size_t start = lines_;
    std::vector<std::string> words;
    for (std::string word = next(); word != "$end"; word = next()) {
      if (word.empty() || words.size() == limits::kColumns) {
        throw Error(fmt::format("line {}: this command has no $end", start + 1));
      }
      words.push_back(std::move(word));
    }
    return words;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("line {}: {}", lines_ + 1, cause));
  }
  [[nodiscard]] std::size_t lines() const { return lines_; }

 private:
  void consume(std::size_t size) {
    window_.remove_prefix(size);
    source_.skip(size);
  }

  Source& source_;
  std::string_view window_;  // what the source has shown
  std::size_t lines_ = 0;
};

template <class Whole>
std::optional<Whole> parse_whole(std::string_view text) {
  Whole value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value)
                                                                  : std::nullopt;
}

struct Variable {
  VcdSignal signal;
  std::string base;            // with its scopes
  std::string selection = {};  // such as [3] or [7:4]
  bool is_range = false;
  /// If the selection is as wide as the variable, its first and last index.
  std::optional<std::pair<std::int64_t, std::int64_t>> indices = {};

  [[nodiscard]] std::int64_t low() const {
    return indices ? std::min(indices->first, indices->second) : 0;
  }
  [[nodiscard]] std::int64_t width() const {
    return static_cast<std::int64_t>(signal.parts[0].width);
  }
};

void split_selection(Variable& variable, std::size_t scope_size) {
  const std::size_t open = variable.base.rfind('[');
  if (open == std::string::npos || open < scope_size) return;
  const std::string selection = variable.base.substr(open);
  const std::string_view inner = std::string_view(selection).substr(1, selection.size() - 2);
  const std::size_t colon = inner.find(':');
  const auto first = parse_whole<std::int32_t>(inner.substr(0, colon));
  const auto last = parse_whole<std::int32_t>(inner.substr(colon + 1));
  variable.is_range = colon != std::string_view::npos;
  if (first && last && selection.ends_with(']') &&
      std::abs(std::int64_t{*first} - *last) + 1 == variable.width()) {
    variable.indices = {*first, *last};
  }
  if (!variable.is_range && !variable.indices) return;
  variable.selection = selection;
  variable.base.erase(open);
}

Variable declared(const std::vector<std::string>& parts, const std::string& scope,
                  const Words& words, VcdHeader& header) {
  if (parts.size() < 4) words.fail("$var needs a type, a size, a code and a name");
  const auto width = parse_whole<std::uint32_t>(parts[1]);
  if (!width) words.fail(cite(parts[1]) + " is not the size of a variable");
  std::string reference = parts[3];
  for (std::size_t i = 4; i < parts.size(); ++i) {
    reference += parts[i].starts_with('[') ? parts[i] : " " + parts[i];
  }
  const std::string& type = parts[0];
  const bool is_logic = type.find("real") == std::string::npos && type != "string";
  const std::uint32_t code = header.codes.try_emplace(parts[2], header.codes.size()).first->second;
  Variable variable{
      .signal = {.parts = {{code, *width}},
                 .is_signed = type == "integer" || type == "int" || type == "shortint" ||
                              type == "longint" || type == "byte",
                 .is_bit = *width == 1 && is_logic,
                 .is_event = type == "event"},
      .base = scope + to_utf8(reference)};
  split_selection(variable, scope.size());
  if (!is_logic || variable.signal.is_event) variable.indices.reset();
  return variable;
}

/// The bus that the pieces make, if they join without a gap or an overlap. The highest index is the
/// most significant, unless ranges such as [0:3] say otherwise.
std::optional<VcdSignal> bus_of(std::vector<const Variable*> pieces) {
  const auto key = [](const Variable* piece) {
    return std::pair(piece->low(), piece->signal.parts[0].code);
  };
  std::ranges::sort(pieces, {}, key);
  const auto same = [&](const Variable* a, const Variable* b) { return key(a) == key(b); };
  pieces.erase(std::unique(pieces.begin(), pieces.end(), same), pieces.end());
  if (pieces.empty() || (pieces.size() == 1 && (pieces[0]->is_range || pieces[0]->low() != 0))) {
    return std::nullopt;
  }
  VcdSignal bus{
      .parts = {}, .is_signed = pieces[0]->signal.is_signed, .is_bit = pieces.size() == 1};
  std::int64_t next = pieces[0]->low();
  bool ascends = false;
  for (const Variable* piece : pieces) {
    if (piece->low() != next) return std::nullopt;
    next += piece->width();
    ascends = ascends || (piece->indices && piece->indices->first < piece->indices->second);
    bus.parts.push_back(piece->signal.parts[0]);
  }
  if (next - pieces[0]->low() > static_cast<std::int64_t>(limits::kLineBytes)) return std::nullopt;
  if (!ascends) std::ranges::reverse(bus.parts);
  return bus;
}

class Namer {
 public:
  explicit Namer(VcdHeader& header) : header_(header) {}

  void name_all(const std::vector<Variable>& variables) {
    std::unordered_map<std::string_view, std::vector<const Variable*>> pieces;
    for (const Variable& variable : variables) {
      if (variable.indices) pieces[variable.base].push_back(&variable);
    }
    std::unordered_map<std::string_view, bool> is_whole_bus;
    for (const Variable& variable : variables) {
      const auto [entry, is_first] = is_whole_bus.emplace(variable.base, false);
      if (is_first && pieces.contains(variable.base))
        entry->second = add_bus(variable.base, pieces[variable.base]);
      const bool owns_base =
          variable.selection.empty() || (variable.is_range && !(variable.indices && entry->second));
      if (owns_base) add(variable.base, variable.signal, true);
      if (!variable.selection.empty())
        add(variable.base + variable.selection, variable.signal, !owns_base);
    }
  }

 private:
  /// Whether all the pieces are in it. If not, the single bits can still make one beside a vector.
  bool add_bus(const std::string& name, std::vector<const Variable*>& pieces) {
    const std::optional<VcdSignal> whole = bus_of(pieces);
    std::erase_if(pieces, [](const Variable* piece) { return piece->is_range; });
    if (const std::optional<VcdSignal> bus = whole ? whole : bus_of(pieces)) add(name, *bus, false);
    return whole.has_value();
  }

  void add(std::string name, VcdSignal signal, bool is_listed) {
    std::vector<std::uint32_t> codes;
    for (const VcdSignal::Part& part : signal.parts) codes.push_back(part.code);
    header_.catalog.identities.push_back(
        codes.size() == 1
            ? codes[0]
            : buses_.try_emplace(codes, header_.codes.size() + buses_.size()).first->second);
    header_.catalog.names.push_back(std::move(name));
    signal.is_listed = is_listed;
    header_.signals.push_back(std::move(signal));
  }

  VcdHeader& header_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> buses_;  // their identities
};

}  // namespace

VcdHeader VcdHeader::read(Source& source) {
  constexpr std::size_t kLongestScope = 4096;
  Words words(source);
  VcdHeader header;
  std::vector<Variable> variables;
  std::string scope;
  std::vector<std::size_t> outer_sizes;
  for (std::string command; command != "$enddefinitions";) {
    command = words.next();
    if (command.empty()) words.fail("the file ends before $enddefinitions");
    if (!command.starts_with('$')) words.fail("expected a declaration, found " + cite(command));
    const std::vector<std::string> parts = words.until_end();
    if (command == "$scope") {
      outer_sizes.push_back(scope.size());
      if (parts.size() > 1) scope += to_utf8(parts[1]) + ".";
      if (scope.size() > kLongestScope) words.fail("the scope's name passes the limit of 4 KiB");
    } else if (command == "$upscope") {
      if (outer_sizes.empty()) words.fail("$upscope closes no scope");
      scope.resize(outer_sizes.back());
      outer_sizes.pop_back();
    } else if (command == "$var") {
      variables.push_back(declared(parts, scope, words, header));
    } else if (command == "$timescale") {
      for (const std::string& part : parts) header.timescale += part;
    }
  }
  Namer(header).name_all(variables);
  header.lines = words.lines();
  return header;
}

}  // namespace ltlpath
