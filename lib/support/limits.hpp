// The limits that docs/formats.md and docs/language.md state.
#pragma once

#include <cstddef>

namespace ltlpath::limits {

inline constexpr std::size_t kFormulaNodes = std::size_t{1} << 25U;
inline constexpr std::size_t kSpecificationBytes = std::size_t{1} << 28U;
inline constexpr std::size_t kLineBytes = std::size_t{1} << 24U;
inline constexpr std::size_t kColumns = std::size_t{1} << 20U;
inline constexpr std::size_t kJsonDepth = 64;
inline constexpr std::size_t kUnsettledRows = std::size_t{1} << 16U;
inline constexpr std::size_t kPositions = std::size_t{1} << 48U;

}  // namespace ltlpath::limits
