#pragma once

#include "lib/columns/series.hpp"
#include "lib/formula/term.hpp"

namespace ltlpath {

/// Applies an operator that does not look back, row by row. One with a single operand gets it
/// twice. The result is missing where an operand is.
void calculate(Term::Op op, const Series& left, const Series& right, const Dictionary& texts,
               Series& result);

}  // namespace ltlpath
