// Which row comes before which, where the rows of many traces interleave and batches cut them.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/columns/series.hpp"

namespace ltlpath {

/// Of the rows of one batch.
class Lineage {
 public:
  static constexpr std::int32_t kEarlierBatch = -1;
  static constexpr std::int32_t kNone = -2;

  /// Fills `before` and `lasts` from `traces`. A trace's first row here gets kEarlierBatch.
  void link();

  std::vector<std::uint32_t> traces;  ///< By row: the index of its trace.
  std::vector<std::int32_t> before;   ///< By row: the one before it in its trace.
  std::vector<std::uint32_t> lasts;   ///< The last row of each trace that has one here.

 private:
  std::vector<std::int32_t> latest_;  // by trace; kEarlierBatch between calls
};

/// For each trace, the last values of some columns, which a later batch will need.
class LastValues {
 public:
  explicit LastValues(std::size_t columns) : columns_(columns) {}

  /// Missing if there is none.
  Value recall(std::size_t index, std::uint32_t trace, Dictionary& texts) const;
  void remember(std::size_t index, const Series& column, const Lineage& lineage,
                const Dictionary& texts);

 private:
  std::size_t columns_;
  std::vector<KeptValue> values_;  // by trace, then by column
};

}  // namespace ltlpath
