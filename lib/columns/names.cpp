#include "lib/columns/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "lib/columns/cells.hpp"
#include "lib/formula/parser.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// The names that fit one wanted name, by how well.
struct Fits {
  enum Rank : std::uint8_t { kBest, kSecond, kNone };

  void offer(Rank offered, std::size_t index, const Catalog& catalog) {
    if (offered < rank) indices.clear();
    rank = std::min(rank, offered);
    if (offered > rank || indices.size() == 2) return;
    if (indices.empty() || catalog.identity(indices[0]) != catalog.identity(index))
      indices.push_back(index);
  }

  Rank rank = kNone;
  std::vector<std::size_t> indices;
};

/// Gives each wanted name that has no match yet those that are equal to it as `key` spells them.
template <class Key>
void add_matches(const Catalog& catalog, std::span<const std::string> wanted, Key key,
                 Fits::Rank suffix_rank, std::vector<std::vector<std::size_t>>& matches) {
  std::unordered_map<decltype(key({})), Fits> found;
  found.reserve(wanted.size());
  std::vector<std::pair<std::size_t, const Fits*>> open;
  std::size_t longest = 0;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (!matches[i].empty()) continue;
    open.emplace_back(i, &found[key(wanted[i])]);
    longest = std::max(longest, wanted[i].size());
  }
  for (std::size_t i = 0; i < catalog.names.size() && !open.empty(); ++i) {
    const std::string_view name = catalog.names[i];
    std::size_t start = 0;
    do {
      const auto fits =
          name.size() - start <= longest ? found.find(key(name.substr(start))) : found.end();
      if (fits != found.end())
        fits->second.offer(start == 0 ? Fits::kBest : suffix_rank, i, catalog);
      start = catalog.has_scopes ? name.find('.', start) + 1 : 0;
    } while (start != 0);
  }
  for (const auto& [i, fits] : open) matches[i] = fits->indices;
}

/// The first test for equality with this name, as it would be with a text in its place.
std::optional<Atom> as_text(std::string_view name, const Selection& selection) {
  for (const Selection::Test& test : selection.tests) {
    const Atom& atom = test.atom;
    const bool is_equality =
        atom.relation == Atom::Relation::Equal || atom.relation == Atom::Relation::NotEqual;
    if (is_equality && atom.kind == Atom::Kind::Column && to_utf8(atom.operand) == name)
      return Atom{atom.column, atom.relation, Atom::Kind::Text, atom.operand};
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::vector<std::size_t>> Catalog::match(std::span<const std::string> wanted) const {
  std::vector<std::vector<std::size_t>> matches(wanted.size());
  add_matches(
      *this, wanted, [](std::string_view name) { return name; }, Fits::kSecond, matches);
  add_matches(*this, wanted, lowered, Fits::kBest, matches);
  return matches;
}

std::vector<std::size_t> Catalog::resolve(std::span<const std::string> wanted,
                                          const Selection* selection) const {
  std::vector<std::size_t> indices;
  for (const std::vector<std::size_t>& fits : match(wanted)) {
    const std::string& name = wanted[indices.size()];
    if (fits.empty()) throw Error(unknown_column(name, names, selection));
    if (fits.size() > 1) {
      const std::string& first = names[fits[0]];
      const std::string& second = names[fits[1]];
      throw Error(
          first == second
              ? fmt::format("{} is ambiguous: two things are called {}", cite(name), cite(first))
              : fmt::format("{} is ambiguous: it could be {} or {}", cite(name),
                            cite_against(first, second), cite_against(second, first)));
    }
    indices.push_back(fits[0]);
  }
  return indices;
}

Catalog Catalog::around(std::span<const std::string> used) const {
  const auto ending = [&](const std::string& name) {
    return lowered(has_scopes ? name.substr(name.rfind('.') + 1) : name);
  };
  std::unordered_set<std::uint32_t> columns;
  for (const std::vector<std::size_t>& fits : match(used)) {
    for (const std::size_t index : fits) columns.insert(identity(index));
  }
  std::unordered_set<std::string> endings;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (columns.contains(identity(i))) endings.insert(ending(names[i]));
  }
  Catalog near{.names = {}, .has_scopes = has_scopes};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!endings.contains(ending(names[i]))) continue;
    near.names.push_back(names[i]);
    near.identities.push_back(identity(i));
  }
  return near;
}

std::string unknown_column(std::string_view name, std::span<const std::string> names,
                           const Selection* selection) {
  std::string message = fmt::format("there is no column {}; the nearest are {}", cite(name),
                                    nearest_names(name, names));
  const std::size_t operators = std::min(name.find_first_not_of("FGX"), name.size());
  const auto is_rest = [&](const std::string& known) {
    return equal_ignoring_case(known, name.substr(1));
  };
  if (operators > 1 || (operators == 1 && std::ranges::any_of(names, is_rest))) {
    message += fmt::format("\nhint: {}", kJoinedOperatorsHint);
  } else if (name.ends_with(".ltl")) {
    message += "\nhint: a file of formulas is given with -F, or in Python as a Path";
  } else if (const auto meant = selection != nullptr ? as_text(name, *selection) : std::nullopt) {
    message += fmt::format(
        "\nhint: a text goes in single quotes, as in {}; in a shell, put double quotes around the "
        "formula",
        printable(to_string(*meant)));
  }
  return message;
}

void BooleanColumns::observe(const std::string& column, std::string_view cell) {
  if (is_marker(cell) || column.empty()) return;
  std::optional<Number> value = read_number(cell, Decimal::Point);
  if (!value) value = read_number(cell, Decimal::Comma);
  const bool boolean = value && (value->nearest == 0 || value->nearest == 1);
  // Stray text in a Boolean column is a bad cell, which the reader must report.
  const auto [entry, first] = is_boolean_.emplace(column, boolean);
  if (!first && value && !boolean) entry->second = false;
}

std::vector<Atom> BooleanColumns::atoms() const {
  std::vector<Atom> atoms;
  for (const auto& [column, boolean] : is_boolean_) {
    if (boolean) atoms.push_back({column});
  }
  return atoms;
}

void BooleanColumns::add_note(std::vector<std::string>& notes, std::string_view time_column) const {
  constexpr std::size_t kNamed = 100;
  std::vector<std::string> others;
  std::size_t count = 0;
  for (const auto& [column, boolean] : is_boolean_) {
    if (boolean || (!time_column.empty() && equal_ignoring_case(column, time_column))) continue;
    if (++count <= kNamed) others.push_back(cite(column));
  }
  if (count > kNamed) others.push_back(fmt::format("and {} more", count - kNamed));
  if (others.empty()) return;
  notes.push_back("left out as not Boolean (-f keeps comparisons): " + join(others));
}

}  // namespace ltlpath
