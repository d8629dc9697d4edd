#include "checking/remarks.hpp"

#include <fmt/format.h>

#include "algorithms/builtin.hpp"
#include "checking/patterns.hpp"
#include "checking/traps.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kLabelBytes = 160;
constexpr std::size_t kMostOfAKind = 5;

void add_absent_texts(const std::vector<AbsentText>& all, std::vector<Remark>& remarks) {
  for (const AbsentText& absent : std::span(all).first(std::min(all.size(), kMostOfAKind))) {
    const std::vector<std::string> values(absent.values.begin(), absent.values.end());
    const std::string advice = absent.text.empty()
                                   ? "an empty cell of a table is a missing value"
                                   : "the nearest values are " + nearest_names(absent.text, values);
    remarks.push_back({"hint", fmt::format("the column {} never holds {}; {}", cite(absent.column),
                                           cite(absent.text), advice)});
  }
}

void add_vacuity(const Formula& formula, At at, const Totals& totals,
                 std::vector<Remark>& remarks) {
  for (std::size_t i = 0; i < totals.properties.size(); ++i) {
    const Totals::OfProperty& own = totals.properties[i];
    const Property& property = formula.properties()[i];
    const std::optional<NodeId> premise = premise_of(formula, property.root, at);
    if (own.vacuous == 0 || !premise) continue;
    const std::string which = totals.traces == 1 ? "the pass is"
                              : own.vacuous == 1
                                  ? fmt::format("1 of {} passes is", own.holding)
                                  : fmt::format("{} of {} passes are", own.vacuous, own.holding);
    remarks.push_back({"note", fmt::format("{} vacuous, as {} never holds{}: {}", which,
                                           printable(to_string(formula, *premise, kLabelBytes)),
                                           totals.traces == 1 ? "" : " there",
                                           property_label(formula, property))});
  }
}

}  // namespace

std::string formula_text(const Formula& formula, NodeId root) {
  constexpr std::size_t kBytesPerNode = 64;
  return to_string(formula, root, (std::size_t{1} << 20U) + kBytesPerNode * formula.nodes().size());
}

std::string property_label(const Formula& formula, const Property& property) {
  return printable(property.name.empty() ? to_string(formula, property.root, kLabelBytes)
                                         : property.name);
}

std::vector<Remark> remarks_before(const Formula& formula, const CheckOptions& options,
                                   bool shows_every_verdict) {
  std::vector<Remark> hints;
  const auto hint = [&](std::string text) { hints.push_back({"hint", std::move(text)}); };
  for (const Atom& atom : formula.atoms()) {
    if (auto text = hint_about(atom)) hint(std::move(*text));
    if (hints.size() >= kMostOfAKind) break;
  }
  const bool at_first = options.at == At::First && !shows_every_verdict;
  if (const Property* property = at_first ? past_only_property(formula) : nullptr) {
    hint(fmt::format(
        "{} looks only at the past, and the first position has none; try --at all or --at last",
        property_label(formula, *property)));
  }
  if (const Property* property = at_first ? property_with_g_on_premise(formula) : nullptr) {
    hint(fmt::format(
        "in {}, G covers only what is left of the arrow; for every row, write G (... -> ...)",
        property_label(formula, *property)));
  }
  if (options.options.count && !find_backend(options.backend).counted) {
    hint(fmt::format(
        "the backend {} is timed only; count with another, such as --backend contraction",
        options.backend));
  }
  if (options.options.audit && !options.backend.starts_with("contraction"))
    hint("of the built-in backends, only the contraction ones have anything to --audit");
  return hints;
}

std::vector<Remark> remarks_before_watching(const Formula& formula, const CheckOptions& options,
                                            bool shows_every_verdict) {
  std::vector<Remark> hints = remarks_before(formula, options, shows_every_verdict);
  const bool at_first = options.at == At::First && !shows_every_verdict;
  if (const Property* property = at_first ? timeless_property(formula) : nullptr) {
    hints.push_back({"hint", fmt::format("{} is about the first row alone; to watch every row, put "
                                         "it under G or pass --at all",
                                         property_label(formula, *property))});
  }
  return hints;
}

Remark unused_time_hint(const std::string& column) {
  return {"hint", fmt::format("bounds count rows, not time; to bound the time in the column {0}, "
                              "pass --time {0}, or write [0,3 rows] to mean rows",
                              cite(column))};
}

std::vector<Remark> remarks_after(const Formula& formula, At at, const Totals& totals,
                                  bool with_vacuity) {
  std::vector<Remark> remarks;
  if (!totals.unused_time.empty()) remarks.push_back(unused_time_hint(totals.unused_time));
  if (totals.absent_texts) add_absent_texts(*totals.absent_texts, remarks);
  if (with_vacuity) add_vacuity(formula, at, totals, remarks);
  if (totals.cut_short) {
    remarks.push_back(
        {"note",
         fmt::format(
             "more rows could undo {} violation of {}; if the log may go on, pass --end open",
             totals.traces == 1 ? "the" : "a",
             property_label(formula, formula.properties()[*totals.cut_short]))});
  }
  return remarks;
}

}  // namespace ltlpath
