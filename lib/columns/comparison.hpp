#pragma once

#include <span>

#include "lib/columns/batch.hpp"
#include "ltlpath/formula.hpp"

namespace ltlpath {

/// Exact, but that a wide integer meets a real as the nearest double.
std::partial_ordering order_of_numbers(const Value& a, const Value& b, const Dictionary& texts);

/// Two columns of a batch, or one and a constant, to be compared row by row.
struct Comparison {
  const Series& left;
  Atom::Relation relation;
  const Series* right;  ///< Null for the constant.
  Value constant;
  const Dictionary& texts;
  /// Set if the cells alone say what they are: the fields to blame if they do not go together.
  std::optional<std::pair<std::size_t, std::size_t>> untyped_fields = {};

  /// A bit per row, false where a value is missing. The bits after the last row are arbitrary.
  void decide(std::span<std::uint64_t> words, FirstFault& faults) const;
};

}  // namespace ltlpath
