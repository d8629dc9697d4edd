#pragma once

#include "ltlpath/formula.hpp"

namespace ltlpath {

/// Xor is not monotone. Expanding it needs both polarities of its operands, which then are shared.
enum class XorMode : std::uint8_t { Keep, Expand };

/// The positive normal form, as Backend::prepare describes it. It has a constant number of nodes
/// per node of `formula`, and is valid for traces of at most `length` positions.
Formula normal_form(const Formula& formula, std::uint64_t length = kUnbounded,
                    XorMode xor_mode = XorMode::Keep);

}  // namespace ltlpath
