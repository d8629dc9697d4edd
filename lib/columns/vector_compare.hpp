#pragma once

#include <cstdint>
#include <span>

#include "ltlpath/formula.hpp"

namespace ltlpath {

/// Compares 64 pairs for each word, in vectors. With `is_constant`, `right` is a single double.
void compare_doubles(const double* left, Atom::Relation relation, const double* right,
                     bool is_constant, std::span<std::uint64_t> words);

/// Sets the bit of each row that has this code, and leaves the others.
void mark_code(const std::int32_t* codes, std::int32_t code, std::span<std::uint64_t> words);

}  // namespace ltlpath
