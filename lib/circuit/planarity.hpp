#pragma once

#include <utility>
#include <vector>

#include "lib/circuit/circuit.hpp"

namespace ltlpath {

/// From a gate to one that it reads.
using Wire = std::pair<GateId, GateId>;

/// The wires of a subdivision of K5 or K3,3 in the circuit; none if it is planar.
std::vector<Wire> kuratowski_subgraph(const Circuit& circuit);

/// Whether some planar embedding has every variable, and every constant that is read, on the
/// outer face.
bool is_one_input_face(const Circuit& circuit);

}  // namespace ltlpath
