#include "python/native/settings.hpp"

#include <fmt/format.h>
#include <nanobind/stl/string.h>

#include "checking/remarks.hpp"
#include "lib/formula/bounds.hpp"
#include "lib/formula/operators.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/choices.hpp"
#include "lib/support/limits.hpp"
#include "python/native/objects.hpp"

namespace ltlpath::python {
namespace {

Formula parse_item(nb::handle item, Syntax syntax) {
  const auto text = nb::cast<std::string>(item[0]);
  Formula parsed =
      nb::cast<bool>(item[1])
          ? parse_specification(read_text_file(text, limits::kSpecificationBytes),
                                display_name(text), syntax)
      : without_leading_space(text).starts_with("let ") && text.find('\n') != std::string::npos
          ? parse_specification(text, "the formula", syntax)
          : parse_formula(to_utf8(text), syntax);
  if (item[2].is_none()) return parsed;
  std::vector<Property> named = parsed.properties();
  for (Property& property : named) property.name = nb::cast<std::string>(item[2]);
  return extract(parsed, named);
}

}  // namespace

Settings::Settings(const nb::list& formulas, const nb::dict& keywords) {
  const auto text = [&](const char* name, std::string& target) {
    if (keywords.contains(name)) append_spelling(keywords[name], target = "");
    return keywords.contains(name);
  };
  const auto truth = [&](const char* name) {
    return keywords.contains(name) && nb::bool_(nb::handle(keywords[name]));
  };
  std::string value;
  const auto choice = [&]<class Enum>(const char* name, Enum& target,
                                      const std::vector<std::string>& names) {
    if (text(name, value)) target = static_cast<Enum>(index_of_choice(name, lowered(value), names));
  };
  Syntax syntax = Syntax::Default;
  LoadOptions& load = reading.load;
  choice("syntax", syntax, kSyntaxNames);
  choice("at", check.at, kAtNames);
  choice("end", check.end, kEndNames);
  choice("missing", load.missing, kMissingNames);
  choice("decimal", load.decimal, kDecimalNames);
  text("backend", check.backend);
  text("clock", load.clock);
  text("time", load.time);
  text("time_format", load.time_format);
  text("sample", load.sample);
  text("group_by", reading.group_by);
  if (text("group", value)) reading.keep.group = value;
  if (text("time_unit", value)) load.time_unit = parse_time_unit(value);
  if (text("max_memory", value)) check.options.max_memory = parse_memory_size(value);
  if (keywords.contains("threads") && (!nb::try_cast(keywords["threads"], load.threads) ||
                                       load.threads < 1 || load.threads > parallel::kMaxThreads)) {
    throw Error(fmt::format("threads must be a whole number from 1 to {}", parallel::kMaxThreads));
  }
  check.options.threads = load.threads;
  load.sort = truth("sort");
  reading.merging = truth("merge");
  check.options.count = truth("count");
  check.options.audit = truth("audit");

  if (formulas.size() == 1) formula = parse_item(formulas[0], syntax);
  for (std::size_t i = 0; formulas.size() > 1 && i < formulas.size(); ++i)
    formula.append(parse_item(formulas[i], syntax));
}

std::vector<std::string> Settings::labels() const {
  std::vector<std::string> labels;
  for (const Property& property : formula.properties())
    labels.push_back(property.name.empty() ? formula_text(formula, property.root) : property.name);
  return labels;
}

}  // namespace ltlpath::python
