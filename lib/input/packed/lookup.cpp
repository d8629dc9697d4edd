#include "lib/input/packed/lookup.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <unordered_map>
#include <utility>

#include "lib/formula/term.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

[[noreturn]] void fail_absent(const Atom& atom, const PackedDirectory& directory) {
  std::vector<std::string> names;
  names.reserve(directory.atoms.size());
  for (const Atom& stored : directory.atoms) names.push_back(to_string(stored));
  const bool plain = atom == Atom{atom.column};
  throw Error(unknown_column(to_string(atom), names) +
              (plain ? "" : "\nhint: a packed trace holds the comparisons given to convert -f"));
}

/// One spelling for all that are the same number.
std::string normal_number(const std::string& text) {
  const Number number = parse_number(text).value_or(Number{});
  const auto wide =
      !number.is_integer && std::abs(number.nearest) >= 0x1p64 ? wide_integer(text) : std::nullopt;
  return wide.value_or(fmt::format("{:a}{:+}", number.nearest + 0.0, number.rest));
}

/// Version 1 does not say where it came from, so any suffix of a name will do if one atom fits.
void look_up_by_suffix(std::span<const Atom> atoms, const PackedDirectory& directory,
                       PackedLookup& lookup) {
  // Only the first name may differ, so the rest of the atom becomes a number at the end of that
  // name.
  std::map<Atom, std::size_t> rests;
  const auto name_of = [&](Atom atom) {
    const std::string column = std::exchange(atom.column, {});
    if (atom.kind == Atom::Kind::Number) atom.operand = normal_number(atom.operand);
    return fmt::format("{} {}", column, rests.emplace(atom, rests.size()).first->second);
  };
  Catalog catalog{.names = {}, .has_scopes = true};
  for (const Atom& atom : directory.atoms) catalog.names.push_back(name_of(atom));
  std::vector<std::string> wanted;
  for (const Atom& atom : atoms) wanted.push_back(name_of(atom));

  const auto matches = catalog.match(wanted);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (matches[i].size() != 1) fail_absent(atoms[i], directory);
    lookup.stored[atoms[i]] = matches[i][0];
    const std::string& found = directory.atoms[matches[i][0]].column;
    if (found.size() == atoms[i].column.size() || !lookup.notes.empty()) continue;
    lookup.notes.push_back(
        fmt::format("{} is read from {}, which is right only if this was packed from a waveform; "
                    "format version 1 does not say, so convert it again",
                    cite(atoms[i].column), cite(found)));
  }
}

/// Resolves names among those of the file that was packed.
class Resolver {
 public:
  Resolver(std::span<const Atom> wanted, const PackedDirectory& directory)
      : catalog_(directory.origin.catalog) {
    for (const std::span<const Atom> atoms : {wanted, std::span(directory.atoms)}) {
      const std::vector<std::string> names = catalog_of(atoms).names;
      const auto matches = catalog_.match(names);
      for (std::size_t i = 0; i < names.size(); ++i) matches_[names[i]] = matches[i];
    }
  }

  /// A text that is equal for atoms that say the same of the same columns; none if one is unknown.
  [[nodiscard]] std::optional<std::string> meaning(const Atom& atom) const {
    Predicate predicate = predicate_of(atom);
    for (Term& term : predicate.terms) {
      if (term.op == Term::Op::Number && atom.kind == Atom::Kind::Number)
        term.text = normal_number(term.text);
      if (term.op != Term::Op::Column) continue;
      const std::vector<std::size_t>& fits = matches_.at(to_utf8(term.text));
      if (fits.size() != 1) return std::nullopt;
      term.text = std::to_string(catalog_.identity(fits[0]));
    }
    return fmt::format(
        "{} {} {} {}", static_cast<int>(predicate.use), static_cast<int>(predicate.relation),
        to_string(predicate.terms, predicate.left), to_string(predicate.terms, predicate.right));
  }

  /// Throws Error if the name is ambiguous.
  void check(const std::string& name) const {
    if (matches_.at(name).size() > 1) static_cast<void>(catalog_.resolve({&name, 1}));
  }

 private:
  const Catalog& catalog_;
  std::unordered_map<std::string, std::vector<std::size_t>> matches_;
};

void look_up_by_origin(std::span<const Atom> atoms, const PackedDirectory& directory,
                       PackedLookup& lookup) {
  const Resolver resolver(atoms, directory);
  std::map<std::optional<std::string>, std::size_t> columns;
  for (std::size_t i = 0; i < directory.atoms.size(); ++i)
    columns.emplace(resolver.meaning(directory.atoms[i]), i);
  columns.erase(std::nullopt);

  for (const Atom& atom : atoms) {
    if (const auto found = columns.find(resolver.meaning(atom)); found != columns.end()) {
      lookup.stored[atom] = found->second;
      continue;
    }
    // A stored 0 that may stand for a missing value is no operand, and neither was it ever a text.
    const bool computable =
        !directory.origin.missing_is_false && predicate_of(atom).use != Use::Text;
    for (const std::string& name : catalog_of({&atom, 1}).names) {
      resolver.check(name);
      const auto operand = columns.find(resolver.meaning({name}));
      if (!computable || operand == columns.end()) fail_absent(atom, directory);
      lookup.operands[name] = operand->second;
    }
    lookup.computed.push_back(atom);
  }
}

}  // namespace

PackedLookup look_up(std::span<const Atom> atoms, const PackedDirectory& directory) {
  std::map<Atom, std::size_t> exact;
  for (std::size_t i = 0; i < directory.atoms.size(); ++i) exact.emplace(directory.atoms[i], i);
  PackedLookup lookup;
  std::vector<Atom> others;
  for (const Atom& atom : atoms) {
    if (const auto found = exact.find(atom); found != exact.end()) {
      lookup.stored.insert(*found);
    } else {
      others.push_back(atom);
    }
  }
  if (!others.empty())
    (directory.version == 1 ? look_up_by_suffix : look_up_by_origin)(others, directory, lookup);
  return lookup;
}

Catalog catalog_of(std::span<const Atom> atoms) {
  std::set<std::string> names;
  for (const Atom& atom : atoms) {
    for (const Term& term : predicate_of(atom).terms) {
      if (term.op == Term::Op::Column) names.insert(to_utf8(term.text));
    }
  }
  return {{names.begin(), names.end()}};
}

}  // namespace ltlpath
