#include <fmt/format.h>

#include <algorithm>

#include "lib/formula/operators.hpp"
#include "lib/formula/parser.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// A colon outside quotes, brackets and comments ends a property's name, as in `rule #1: G p`.
std::optional<std::size_t> end_of_name(std::string_view line) {
  std::size_t stop = line.find_first_of(":\"'[{#");
  if (stop != std::string_view::npos && line[stop] == '#') {
    const std::size_t after = line.find_first_not_of("0123456789", stop + 1);
    if (after > stop + 1) stop = after;
  }
  if (stop == std::string_view::npos || line[stop] != ':') return std::nullopt;
  return stop;
}

/// A column may be called `let`, so a definition is `let`, one word and `=`.
std::optional<std::string_view> defined_name(std::string_view line) {
  line = trim(line);
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) return std::nullopt;
  if (!line.starts_with("let ") && !line.starts_with("let\t")) return std::nullopt;
  const std::string_view name = trim(line.substr(3, equals - 3));
  if (name.empty() || name.find_first_of(" \t<>!&|:") != std::string_view::npos)
    return std::nullopt;
  return name;
}

void parse_line(const SourceText& source, Syntax syntax, Formula& formula,
                Definitions& definitions) {
  const std::string_view line = source.text;
  if (const auto name = defined_name(line)) {
    const auto offset = static_cast<std::size_t>(name->data() - line.data());
    if (!is_plain_name(*name) ||
        Lexer(source, offset, syntax).next(Lexer::Expect::Operand).value != *name)
      source.fail(offset, cite(*name) + " cannot be used as a name");
    const NodeId root = parse_into(formula, source, line.find('=') + 1, syntax, definitions);
    if (!definitions.emplace(*name, root).second) {
      source.fail(offset, cite(*name) + " is defined twice");
    }
  } else if (const auto colon = end_of_name(line)) {
    formula.add_property(parse_into(formula, source, *colon + 1, syntax, definitions),
                         std::string(trim(line.substr(0, *colon))));
  } else {
    formula.add_property(parse_into(formula, source, 0, syntax, definitions));
  }
}

}  // namespace

Formula parse_specification(std::string_view text, std::string_view origin, Syntax syntax) {
  Formula formula;
  Definitions definitions;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (trim(line).empty() || trim(line).starts_with('#')) continue;
    parse_line({line, origin, number}, syntax, formula, definitions);
  }
  if (formula.properties().empty()) {
    throw Error(fmt::format("{}: there is no formula to check", printable(origin)));
  }
  // A definition that nothing uses must not ask the trace for its columns.
  return extract(formula, formula.properties());
}

}  // namespace ltlpath
