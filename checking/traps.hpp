// Formulas that seldom mean what their authors think.
#pragma once

#include <optional>
#include <string>

#include "ltlpath/formula.hpp"

namespace ltlpath {

/// The first property that looks only at the past, or null.
const Property* past_only_property(const Formula& formula);

/// The first property that looks neither back nor ahead, or null.
const Property* timeless_property(const Formula& formula);

/// Whether some operator counts rows, which a reader could take for time.
bool counts_rows(const Formula& formula);

/// If the comparison can never vary: why, and what was probably meant.
std::optional<std::string> hint_if_constant(const Atom& atom);

/// If it orders a column against a quoted number or moment, which stays text.
std::optional<std::string> hint_if_ordered_as_text(const Atom& atom);

}  // namespace ltlpath
