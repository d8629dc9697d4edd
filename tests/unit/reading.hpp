#pragma once

#include "tests/fuzz/targets.hpp"
#include "tests/unit/support.hpp"

namespace ltlpath::test {

/// The columns, sorted by atom, then any notes. Fails unless every way of reading gives the same.
inline std::string read(const std::string& bytes, const std::string& formula = "p & q",
                        ReadOptions options = {}) {
  std::string outcome = read_outcome(bytes, formula, options);
  options.load.threads = 3;
  options.chunk_bytes = 5;
  EXPECT_EQ(read_outcome(bytes, formula, options), outcome) << bytes;
  options.fast_paths = false;
  EXPECT_EQ(read_outcome(bytes, formula, options), outcome) << bytes;
  return outcome;
}

inline ReadOptions with(Missing missing) { return {.load = {.missing = missing}}; }

}  // namespace ltlpath::test
