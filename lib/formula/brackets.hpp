// What stands in brackets after an operator.
#pragma once

#include "lib/formula/bounds.hpp"
#include "lib/formula/lexer.hpp"

namespace ltlpath {

struct Brackets {
  std::size_t offset = 0;
  std::optional<Duration> low = {};  ///< Also the number that stands alone.
  std::optional<Duration> high = {};
  bool is_range = false;
  bool low_is_open = false;
  bool high_is_open = false;
  bool in_rows = false;
  bool strong = false;  ///< Spot's `!`

  /// Gives the node its interval, or its number of steps.
  void apply_to(Node& node, const SourceText& source) const;
};

/// Moves `position` past the brackets that start there, if there are any.
std::optional<Brackets> read_brackets(const SourceText& source, std::size_t& position);

}  // namespace ltlpath
