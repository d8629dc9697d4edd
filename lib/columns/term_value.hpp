#pragma once

#include <string>

#include "lib/columns/series.hpp"

namespace ltlpath {

/// The value of a term at some row, for showing.
struct TermValue {
  std::string term;
  Value::Kind kind;
  std::string value;  ///< As spell() gives it.
};

}  // namespace ltlpath
