#pragma once

#include "checking/subject.hpp"
#include "ltlpath/verdicts.hpp"

namespace ltlpath {

/// What python/ltlpath/_drawing.py draws of one property, as JSON: the compared terms with their
/// thresholds, the verdicts of subformulas and the violations, in a few thousand buckets of rows.
/// The recording has one trace, and has kept its envelopes.
std::string picture_of(const Formula& all, std::size_t property, const Recording& recording,
                       Verdict verdict, End end);

}  // namespace ltlpath
