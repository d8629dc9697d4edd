// Real circuits and contraction steps, laid out as graphs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/parallel/column.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath::bench {

struct Drawing {
  struct Vertex {
    std::string label;
    std::string kind;  ///< input, constant, gate, output, leaf, operator or title
    double x = 0;
    double y = 0;
    std::size_t panel = 0;
  };
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    std::string label = {};
    bool marked = false;  ///< In the Kuratowski subgraph.
  };

  std::string title;
  std::vector<Vertex> vertices = {};
  std::vector<Edge> edges = {};
};

/// The unrolled circuit, with a Kuratowski subgraph marked if it is not planar. The atoms that
/// `known` has become constants, which are then propagated.
Drawing draw_circuit(const Formula& formula, const Trace& known);

/// The transducer of the formula's top operator. `known` is the operand on `side`; next and
/// previous use only its size.
Drawing draw_transducer(const Formula& formula, Side side, const Bits& known);

/// A panel for the first tree and for each half-round that changes it.
Drawing draw_contraction(const Formula& formula, const Trace& trace);

std::string to_dot(const Drawing& drawing);

/// Stores the counterparts of the paper's figures as a result table.
void write_paper_drawings(const std::string& path);

}  // namespace ltlpath::bench
