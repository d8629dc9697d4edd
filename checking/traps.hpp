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

/// If the comparison can never vary, or orders numbers as texts: that, and what was probably meant.
std::optional<std::string> hint_about(const Atom& atom);

/// The first property of the form `G a -> b`, where `G (a -> b)` was probably meant, or null.
const Property* property_with_g_on_premise(const Formula& formula);

}  // namespace ltlpath
