// Which columns of a packed trace answer for an atom.
#pragma once

#include <map>

#include "lib/input/packed/directory.hpp"

namespace ltlpath {

struct PackedLookup {
  /// The atoms that are stored, with their columns.
  std::map<Atom, std::size_t> stored;
  /// Comparisons that can be computed from stored Boolean columns, and those columns by name.
  std::vector<Atom> computed;
  std::map<std::string, std::size_t> operands;
  std::vector<std::string> notes;
};

/// Throws Error unless every atom can be answered as the file that was packed would.
PackedLookup look_up(std::span<const Atom> atoms, const PackedDirectory& directory);

/// The names that the atoms use, as the columns of a table.
Catalog catalog_of(std::span<const Atom> atoms);

}  // namespace ltlpath
