// Whether many formulas hold on many traces.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "ltlpath/checker.hpp"
#include "ltlpath/traces.hpp"

namespace ltlpath {

/// Where a formula must hold, among the positions that there are.
enum class At : std::uint8_t { First, Last, All };
/// Whether more rows may follow the last.
enum class End : std::uint8_t { Closed, Open };
/// Only an open end leaves one undecided.
enum class Verdict : std::uint8_t { False, True, Undecided };

struct CheckOptions {
  std::string backend = "bitset";
  Options options = {};
  At at = At::First;
  End end = End::Closed;
};

struct VerdictTable {
  std::size_t traces = 0;
  std::vector<Verdict> verdicts;  ///< By property, then by trace.
  /// Likewise: 1 where `G (a -> b)`, or `a -> b` at all positions, holds and a never does.
  std::vector<std::uint8_t> vacuous;

  /// By trace.
  [[nodiscard]] std::span<const Verdict> of(std::size_t property) const {
    return std::span(verdicts).subspan(property * traces, traces);
  }
};

/// In one pass over all traces. Throws Error as a Checker does.
VerdictTable check_many(const Formula& formula, const Traces& traces,
                        const CheckOptions& options = {});

}  // namespace ltlpath
