#pragma once

#include "ltlpath/formula.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath::bench {

/// The verdicts of a subformula, straight from the quantifiers of the definitions. It shares no
/// code with any backend, not even the normal form, and takes quadratic time per operator.
Bits reference_verdicts(const Formula& formula, NodeId root, const Trace& trace);

}  // namespace ltlpath::bench
