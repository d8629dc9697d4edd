#pragma once

#include "ltlpath/stamps.hpp"

namespace ltlpath {

/// Xor is not monotone. Expanding it needs both polarities of its operands, which then are shared.
enum class XorMode : std::uint8_t { Keep, Expand };

/// The positive normal form, as Backend::prepare describes it. It has a constant number of nodes
/// per node of `formula`, and is valid for traces of at most `length` positions. Intervals
/// come out closed and whole, in rows or in ticks of `base`; with a `step` between all stamps, in
/// rows.
Formula normal_form(const Formula& formula, std::uint64_t length = kUnbounded,
                    XorMode xor_mode = XorMode::Keep, const TimeBase* base = nullptr,
                    std::uint64_t step = 0);

}  // namespace ltlpath
