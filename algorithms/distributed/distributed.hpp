#pragma once

#include <memory>

#include "ltlpath/backend.hpp"

namespace ltlpath::mpi {

/// What this rank has sent between operators.
struct Traffic {
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
};

/// `bitset` across all ranks, which must call it together. Only rank 0 gets the results.
std::unique_ptr<Evaluator> prepare_distributed(const Formula& formula, Traffic& traffic);

}  // namespace ltlpath::mpi
