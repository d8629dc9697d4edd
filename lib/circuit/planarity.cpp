// Conditions on the outer face reduce to plain planarity, which Boost.Graph tests. Vertices share
// a face exactly if an apex can be joined to them all. They stand on it in a given order exactly
// if they can be joined to the rim of a wheel in that order, since a wheel has only one embedding.
#include "lib/circuit/planarity.hpp"

#include <fmt/format.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>

#include <set>

#include "lib/circuit/transducer.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                          boost::property<boost::edge_index_t, std::size_t>>;

std::vector<Wire> wires_of(const Circuit& circuit) {
  std::vector<Wire> wires;
  for (GateId g = 0; g < circuit.size(); ++g) {
    circuit[g].for_each_source([&](GateId source) {
      if (wires.empty() || wires.back() != Wire(g, source)) wires.emplace_back(g, source);
    });
  }
  return wires;
}

Graph graph_of(const std::vector<Wire>& wires) {
  Graph graph(1);
  for (std::size_t i = 0; i < wires.size(); ++i) {
    boost::add_edge(wires[i].first, wires[i].second, i, graph);
  }
  return graph;
}

bool is_planar(const std::vector<Wire>& wires) {
  return boost::boyer_myrvold_planarity_test(graph_of(wires));
}

bool has_ordered_outer_face(const GateTransducer& transducer) {
  std::vector<Wire> wires = wires_of(transducer.gates);
  const auto n = static_cast<GateId>(transducer.arity());
  const auto hub = static_cast<GateId>(transducer.gates.size());
  const GateId rim = 2 * n + 1;  // with a spare vertex, as a cycle needs three
  for (GateId i = 0; i < rim; ++i) {
    wires.emplace_back(hub + 1 + i, hub);
    wires.emplace_back(hub + 1 + i, hub + 1 + (i + 1) % rim);
    if (i < 2 * n) wires.emplace_back(hub + 1 + i, i < n ? i : transducer.outputs[2 * n - 1 - i]);
  }
  return is_planar(wires);
}

void require(bool condition, std::string_view otherwise) {
  if (!condition) throw Error(fmt::format("the circuit {}", otherwise));
}

bool is_acyclic(const Circuit& circuit) {
  std::vector<std::size_t> readers(circuit.size());
  for (GateId g = 0; g < circuit.size(); ++g) {
    circuit[g].for_each_source([&](GateId source) { ++readers[source]; });
  }
  std::vector<GateId> sinks;
  for (GateId g = 0; g < circuit.size(); ++g) {
    if (readers[g] == 0) sinks.push_back(g);
  }
  for (std::size_t i = 0; i < sinks.size(); ++i) {
    circuit[sinks[i]].for_each_source([&](GateId source) {
      if (--readers[source] == 0) sinks.push_back(source);
    });
  }
  return sinks.size() == circuit.size();
}

}  // namespace

std::vector<Wire> kuratowski_subgraph(const Circuit& circuit) {
  const std::vector<Wire> wires = wires_of(circuit);
  const Graph graph = graph_of(wires);
  std::vector<Graph::edge_descriptor> edges;
  namespace params = boost::boyer_myrvold_params;
  boost::boyer_myrvold_planarity_test(params::graph = graph,
                                      params::kuratowski_subgraph = std::back_inserter(edges));
  std::set<Wire> kept;
  for (const auto& edge : edges) kept.insert(wires[boost::get(boost::edge_index, graph, edge)]);
  // Boost may leave spare wires in its witness.
  for (const Wire& wire : std::vector(kept.begin(), kept.end())) {
    kept.erase(wire);
    if (is_planar({kept.begin(), kept.end()})) kept.insert(wire);
  }
  return {kept.begin(), kept.end()};
}

bool is_one_input_face(const Circuit& circuit) {
  std::vector<Wire> wires = wires_of(circuit);
  std::set<GateId> sources;
  for (const auto& [gate, source] : wires) {
    if (circuit[source].fan_in() == 0) sources.insert(source);
  }
  for (const GateId source : sources) wires.emplace_back(circuit.size(), source);
  return is_planar(wires);
}

void GateTransducer::audit() const {
  require(arity() <= gates.size(), "has fewer gates than inputs");
  for (GateId g = 0; g < gates.size(); ++g) {
    require((gates[g].kind == Gate::Kind::Variable) == (g < arity()),
            "has variables other than its inputs");
    gates[g].for_each_source([&](GateId source) {
      require(source < gates.size(), "reads a gate that it does not have");
      require(!gates[source].is_constant(), "is not evaluated: a gate reads a constant");
    });
  }
  std::set<GateId> distinct(outputs.data(), outputs.data() + arity());
  require(distinct.size() == arity() && *distinct.rbegin() < gates.size(),
          "does not have a gate for each output");
  require(is_acyclic(gates), "has a cycle");
  // The ordered outer face implies the other two, which only say more precisely what is wrong.
  if (has_ordered_outer_face(*this)) return;
  require(is_planar(wires_of(gates)), "is not planar");
  require(is_one_input_face(gates), "is not one-input-face");
  require(false, "does not have its inputs and outputs in order on the outer face");
}

}  // namespace ltlpath
