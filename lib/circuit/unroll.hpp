// The circuit of the paper's introduction: the whole formula unrolled by the expansion laws.
#pragma once

#include "lib/circuit/circuit.hpp"

namespace ltlpath {

/// Each node has rows of one gate per position; its verdicts are its last row.
struct UnrolledCircuit {
  Circuit gates;
  parallel::Buffer<std::size_t> row_ends;  ///< By node: the rows up to and including its own.
  std::size_t length;

  [[nodiscard]] std::size_t output(NodeId node, std::size_t position) const {
    return (row_ends[node] - 1) * length + position;
  }
};

/// The number of gates that unroll() would make.
double unrolled_size(const Formula& formula, std::size_t length);

/// `formula` is in normal form, with xor expanded. Atoms become constants.
UnrolledCircuit unroll(const Formula& formula, const Problem& problem);

}  // namespace ltlpath
