#pragma once

#include <cstdint>
#include <optional>

namespace ltlpath {

/// Packs `rows` (at most 64) cells of one column. The first runs from ends[0] + 1 up to ends[1],
/// and the next `stride` entries later; each is shortened by `cut` bytes. Empty unless all are 0,
/// 1, true or false, in any letter case.
std::optional<std::uint64_t> pack_booleans(const char* text, const std::int32_t* ends,
                                           std::size_t stride, std::size_t rows, int cut);

}  // namespace ltlpath
