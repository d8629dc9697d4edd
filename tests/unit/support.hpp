#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <map>
#include <string>

#include "bench/harness/reference.hpp"
#include "ltlpath/checker.hpp"
#include "ltlpath/generate.hpp"

namespace ltlpath::test {

using testing::AllOf;
using testing::HasSubstr;

inline Trace trace_of(const std::map<std::string, std::string>& columns) {
  Trace trace(columns.begin()->second.size());
  for (const auto& [name, digits] : columns) trace.add(name, Bits(digits));
  return trace;
}

inline Bits bits_of(std::uint64_t value, std::size_t length) {
  Bits bits;
  bits.append({&value, 1}, 0, length);
  return bits;
}

inline std::string printed(const Formula& formula) {
  return to_string(formula, formula.properties()[0].root);
}

inline std::string expected(const Formula& formula, const Trace& trace, std::size_t property = 0) {
  return bench::reference_verdicts(formula, formula.properties()[property].root, trace).to_string();
}

/// The message of the Error that `action` throws.
inline std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

/// Calls visit(trace) for every trace of p and q with up to `longest` positions.
inline void for_all_traces(std::size_t longest, const std::function<void(const Trace&)>& visit) {
  for (std::size_t n = 1; n <= longest; ++n) {
    for (std::uint64_t values = 0; values < 1U << (2 * n); ++values) {
      Trace trace(n);
      trace.add("p", bits_of(values, n));
      trace.add("q", bits_of(values >> n, n));
      visit(trace);
    }
  }
}

inline const std::vector<std::string> kShapes{"left-comb", "right-comb", "zigzag", "balanced",
                                              "random"};
inline const std::vector<std::string> kIntervals{"",      "[0,0]", "[0,1]",   "[0,3]", "[1,1]",
                                                 "[1,2]", "[2,4]", "[2,inf]", "[0,9]", "[7,9]"};

}  // namespace ltlpath::test
